if vim.g.loaded_xcontrol or vim.fn.has('nvim-0.11') == 0 then
  return
end
vim.g.loaded_xcontrol = true

---@param buffer integer?
---@return string?
local function by_content(_, buffer)
  local lines = buffer and vim.api.nvim_buf_get_lines(buffer, 0, 500, false) or {}
  return require('xcontrol.detect').is_xcontrol(lines) and 'xcontrol' or nil
end

-- A pattern that gives nil leaves the file to Neovim, which knows other owners of `.inp`.
vim.filetype.add({
  extension = { xcontrol = 'xcontrol' },
  filename = { xcontrol = 'xcontrol', ['.xtbrc'] = 'xcontrol', ['xtb.inp'] = 'xcontrol' },
  pattern = {
    ['%.xcontrol.*'] = 'xcontrol',
    ['.*%.inp?'] = by_content,
    ['[^.]+'] = { by_content, { priority = -1 } },
  },
})

-- The query for shell scripts has a folder of its own, since `queries/bash` may be taken.
local root = vim.fs.dirname(vim.fs.dirname(debug.getinfo(1, 'S').source:sub(2)))
vim.opt.runtimepath:append(vim.fs.joinpath(root, 'xcontrol'))

vim.treesitter.query.add_predicate('holds-xcontrol?', function(match, _, source, predicate)
  local text = vim.treesitter.get_node_text(match[predicate[2]][1], source)
  return require('xcontrol.detect').is_xcontrol(vim.split(text, '\n'))
end, { force = true })

vim.api.nvim_create_autocmd('FileType', {
  group = vim.api.nvim_create_augroup('xcontrol', {}),
  pattern = { 'sh', 'bash', 'zsh', 'markdown' },
  callback = function(event)
    require('xcontrol.embedded').attach(event.buf)
  end,
})

-- A new file has no content to go by until it is saved.
vim.api.nvim_create_autocmd('BufWritePost', {
  group = 'xcontrol',
  callback = function(event)
    local is_guess = vim.list_contains({ '', 'conf', 'text' }, vim.bo[event.buf].filetype)
    if is_guess and vim.filetype.match({ buf = event.buf }) == 'xcontrol' then
      vim.bo[event.buf].filetype = 'xcontrol'
    end
  end,
})

if vim.g.xcontrol_lsp ~= false and vim.fn.executable('xcontrol') == 1 then
  vim.lsp.enable({ 'xcontrol', 'xcontrol_hosts' })
end
