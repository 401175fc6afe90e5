---@type vim.lsp.Config
return {
  cmd = { 'xcontrol', 'lsp' },
  filetypes = { 'sh', 'bash', 'zsh', 'csh', 'python', 'markdown' },
  root_markers = { 'xcontrol.toml', '.git' },
  init_options = { hosts = true },
}
