local names = require('xcontrol.names')

local M = {}

-- Lines that give away a script, ORCA, CP2K, Abaqus, GAMESS, Q-Chem or Turbomole.
local foreign = {
  '^#!%s*/',
  '^#sbatch',
  '^cat%s.*<<',
  '^%*%s*xyz',
  '^&global',
  '^%*heading',
  '^%$contrl',
  '^%$data',
  '^%$rem%f[%W]',
  '^%$molecule',
  '^%$atoms',
  '^%$scfiterlimit',
}

-- geomeTRIC has `$set` and `$scan` too, with rows such as `distance 1 2 1.5`.
local shared_with_geometric = { set = true, scan = true }
local geometric_rows = { distance = true, angle = true, dihedral = true, xyz = true }

---Whether the lines hold an instruction of xtb's, and nothing that is another program's.
---@param lines string[]
---@return boolean
function M.is_xcontrol(lines)
  local has_own, has_shared, has_geometric_row = false, false, false
  for _, raw in ipairs(lines) do
    local line = vim.trim(raw):lower()
    for _, pattern in ipairs(foreign) do
      if line:find(pattern) then
        return false
      end
    end
    local name = line:match('^\\?%$([%w_]+)') or ''
    local is_bare = line:find('^\\?%$[%w_]+%s*$') or line:find('^\\?%$[%w_]+%s*#')
    if shared_with_geometric[name] then
      has_shared = true
    elseif names.logicals[name] or (names.groups[name] and is_bare) then
      has_own = true
    end
    has_geometric_row = has_geometric_row or geometric_rows[line:match('^(%a+)%s+%d') or ''] == true
  end
  return has_own or (has_shared and not has_geometric_row)
end

return M
