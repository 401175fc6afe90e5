---@type vim.lsp.Config
return {
  cmd = { 'xcontrol', 'lsp' },
  filetypes = { 'xcontrol' },
  root_markers = { 'xcontrol.toml', '.git' },
  on_init = function(client)
    -- Tree-sitter gives the colours here.
    client.server_capabilities.semanticTokensProvider = nil
  end,
}
