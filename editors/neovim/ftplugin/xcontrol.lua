vim.bo.commentstring = '# %s'
vim.bo.comments = ':#'
-- xtb ignores an option that is indented with a tab.
vim.bo.expandtab = true
vim.bo.shiftwidth = 3
vim.bo.softtabstop = -1
-- Lines are never joined or wrapped: `gq` asks the server, or else does nothing.
vim.bo.formatexpr = "mode() =~# '[iR]' ? 0 : 0 * v:lua.vim.lsp.formatexpr()"
vim.b.undo_ftplugin = 'setlocal commentstring< comments< expandtab< shiftwidth< softtabstop< formatexpr<'

-- Without the parser, :checkhealth xcontrol says what to do.
if pcall(vim.treesitter.start) then
  vim.opt_local.foldmethod = 'expr'
  vim.opt_local.foldexpr = 'v:lua.vim.treesitter.foldexpr()'
  vim.opt_local.foldlevel = 99
  vim.b.undo_ftplugin = vim.b.undo_ftplugin
    .. ' foldmethod< foldexpr< foldlevel< | call v:lua.vim.treesitter.stop()'
end
