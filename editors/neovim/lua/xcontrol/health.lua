local M = {}

function M.check()
  vim.health.start('xcontrol')
  if vim.fn.has('nvim-0.11') == 0 then
    return vim.health.error('Neovim 0.11 or later is needed')
  end

  local is_loaded, has_parser = pcall(vim.treesitter.language.add, 'xcontrol')
  if is_loaded and has_parser then
    vim.health.ok('the parser loads')
    for _, name in ipairs({ 'highlights', 'folds' }) do
      local compiles, query = pcall(vim.treesitter.query.get, 'xcontrol', name)
      if compiles and query then
        vim.health.ok(('the %s query compiles'):format(name))
      else
        vim.health.error(('the %s query is missing or stale'):format(name), 'Run `xcontrol setup neovim`.')
      end
    end
  else
    vim.health.error('the parser is missing or broken', 'Run `xcontrol setup neovim`.')
  end

  if vim.fn.executable('xcontrol') == 1 then
    vim.health.ok('the language server is ' .. vim.fn.exepath('xcontrol'))
  else
    vim.health.warn('`xcontrol` is not on the PATH, so there are no diagnostics', 'Add its folder to the PATH.')
  end
end

return M
