local M = {}

---The indentation of a line: one level under a group, and none elsewhere.
---@param number integer
---@return integer
function M.width(number)
  for above = number, 1, -1 do
    local name = vim.fn.getline(above):match('^%s*%$([%w_]*)')
    if name then
      local is_under_group = above < number and require('xcontrol.names').groups[name]
      return is_under_group and vim.fn.shiftwidth() or 0
    end
  end
  return 0
end

return M
