---@type vim.lsp.Config
return {
  cmd = { 'xcontrol', 'lsp' },
  filetypes = { 'xcontrol' },
  root_markers = { 'xcontrol.toml', '.git' },
}
