-- Colours fences and here-documents in buffers that tree-sitter does not highlight.
-- Neovim comes without a parser for bash, so an injection alone would not do.

local M = {}

local namespace = vim.api.nvim_create_namespace('xcontrol.embedded')

---The pattern of the line that ends the block which `line` opens.
---@param line string
---@param is_markdown boolean
---@return string?
local function closing_pattern(line, is_markdown)
  local mark
  if is_markdown then
    mark = line:match('^%s*(```+)%s*xcontrol') or line:match('^%s*(~~~+)%s*xcontrol')
  else
    mark = line:match('^[^#]*[^<]<<%-?%s*[\'"\\]?([%a_][%w_]*)')
  end
  return mark and '^%s*' .. vim.pesc(mark) .. '%s*$'
end

---@param buffer integer
---@param first_row integer
---@param lines string[]
local function paint(buffer, first_row, lines)
  local text = table.concat(lines, '\n'):gsub('\\%$', ' $')
  local root = vim.treesitter.get_string_parser(text, 'xcontrol'):parse()[1]:root()
  local query = assert(vim.treesitter.query.get('xcontrol', 'highlights'))
  for id, node, _, match in query:iter_captures(root, text) do
    local row, column, _, end_column = node:range()
    local _, pattern = match:info()
    vim.api.nvim_buf_set_extmark(buffer, namespace, first_row + row, column, {
      end_col = end_column,
      hl_group = '@' .. query.captures[id] .. '.xcontrol',
      priority = vim.hl.priorities.treesitter + pattern,
    })
  end
end

---@param buffer integer
local function refresh(buffer)
  if not vim.api.nvim_buf_is_loaded(buffer) then
    return
  end
  vim.api.nvim_buf_clear_namespace(buffer, namespace, 0, -1)
  if vim.treesitter.highlighter.active[buffer] or not vim.treesitter.language.add('xcontrol') then
    return
  end
  local is_markdown = vim.bo[buffer].filetype == 'markdown'
  local lines = vim.api.nvim_buf_get_lines(buffer, 0, -1, false)
  local opening, closing
  for number, line in ipairs(lines) do
    if not closing then
      opening, closing = number, closing_pattern(line, is_markdown)
    elseif line:find(closing) then
      local body = vim.list_slice(lines, opening + 1, number - 1)
      if is_markdown or require('xcontrol.detect').is_xcontrol(body) then
        paint(buffer, opening, body)
      end
      closing = nil
    end
  end
end

---@param buffer integer
function M.attach(buffer)
  local refresh_soon = vim.schedule_wrap(function()
    refresh(buffer)
  end)
  vim.api.nvim_create_autocmd({ 'TextChanged', 'InsertLeave' }, {
    group = vim.api.nvim_create_augroup('xcontrol.embedded.' .. buffer, {}),
    buffer = buffer,
    callback = refresh_soon,
  })
  refresh_soon()
end

return M
