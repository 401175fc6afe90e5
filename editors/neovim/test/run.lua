-- Runs inside a Neovim whose only configuration is what `xcontrol setup neovim` wrote.
-- BASH_PARSER names a compiled tree-sitter-bash, and CORPUS the folder of real files.

local function equal(actual, expected)
  assert(vim.deep_equal(actual, expected), ('expected %s, got %s'):format(vim.inspect(expected), vim.inspect(actual)))
end

local function open(name, text)
  local path = vim.fs.joinpath(vim.fn.tempname(), name)
  vim.fn.mkdir(vim.fs.dirname(path), 'p')
  vim.fn.writefile(vim.split(text, '\n'), path)
  vim.cmd.edit({ vim.fn.fnameescape(path), bang = true })
end

local function text()
  return table.concat(vim.api.nvim_buf_get_lines(0, 0, -1, false), '\n')
end

local function wait(condition)
  assert(vim.wait(30000, condition), 'timed out')
end

-- The capture that wins at a place.
local function capture(row, column)
  vim.treesitter.get_parser():parse(true)
  local ours = vim.tbl_filter(function(found)
    return found.lang == 'xcontrol' and found.capture ~= 'spell'
  end, vim.treesitter.get_captures_at_pos(0, row, column))
  table.sort(ours, function(a, b)
    return a.pattern_id < b.pattern_id
  end)
  return ours[#ours] and ours[#ours].capture
end

local script = 'cat > a << "EOF"\n$opt\n maxcycle=5\nEOF\ncat << EOF\n\\$fix\n atoms: $N\nEOF\ncat << EOF\nkey=5\nEOF'
local notes = 'Run:\n\n```xcontrol\n$opt\n maxcycle=5\n```'
local tests = {}

local function test(name, body)
  table.insert(tests, { name, body })
end

test('file types by name', function()
  for _, name in ipairs({ 'xcontrol', 'a.xcontrol', '.xcontrol', '.xcontrol.sample', '.xtbrc', 'xtb.inp' }) do
    open(name, '')
    equal({ name, vim.bo.filetype }, { name, 'xcontrol' })
  end
end)

test('file types by content', function()
  for _, name in ipairs({ 'scan.inp', 'md.in', 'constraints' }) do
    open(name, '# note\n$constrain\n atoms: 1')
    equal({ name, vim.bo.filetype }, { name, 'xcontrol' })
  end
  for _, case in ipairs({
    { 'a.inp', '*Heading\n*Node', 'abaqus' },
    { 'job', '#!/bin/sh\n' .. script, 'sh' },
    { 'a.in', '$molecule\n$end\n$opt\n$end', '' },
    { 'a.in', '$set\ndistance 1 2 1.5', '' },
    { 'a.inp', '&GLOBAL\n&END', '' },
  }) do
    open(case[1], case[2])
    equal(vim.bo.filetype, case[3])
  end
end)

test('real files are claimed unless they are foreign', function()
  local rows = vim.fn.readfile(vim.env.CORPUS .. '/manifest.tsv')
  assert(#rows > 1)
  for _, row in ipairs(vim.list_slice(rows, 2)) do
    local name, expected = unpack(vim.split(row, '\t'))
    vim.cmd.view({ vim.fn.fnameescape(vim.env.CORPUS .. '/' .. name), bang = true })
    equal({ name, vim.bo.filetype == 'xcontrol' }, { name, expected ~= 'foreign' })
  end
end)

test('captures, folds and comments', function()
  open('xcontrol', '$chrg 1\n$constrain # c\n distance: 1,2.5,auto\n reference=a\n all bonds=true\n stray 1\n\n$end')
  local places = {
    { 0, 0 }, { 1, 12 }, { 2, 1 }, { 2, 9 }, { 2, 11 }, { 2, 13 }, { 2, 17 }, { 3, 11 }, { 4, 11 }, { 7, 0 },
  }
  equal(vim.tbl_map(function(place)
    return capture(unpack(place))
  end, places), {
    'keyword', 'comment', 'property', 'operator', 'number', 'number.float', 'constant.builtin',
    'string.special.path', 'boolean', 'keyword.directive',
  })
  equal(capture(5, 1), nil)
  wait(function()
    return vim.fn.foldlevel(2) == 1
  end)
  equal(vim.tbl_map(vim.fn.foldlevel, { 1, 2, 6, 7, 8 }), { 0, 1, 1, 0, 0 })
  equal(vim.bo.commentstring, '# %s')
end)

test('typing indents with spaces', function()
  open('xcontrol', '')
  vim.cmd('normal! i$chrg 1\r$opt\rmaxcycle=5\r$end\rx')
  equal(text(), '$chrg 1\n$opt\n   maxcycle=5\n$end\nx')
end)

test('embedded input is coloured without tree-sitter in the host', function()
  local function groups(row, column)
    return vim.tbl_map(function(mark)
      return mark.opts.hl_group
    end, vim.inspect_pos(0, row, column).extmarks)
  end
  open('job.sh', script)
  wait(function()
    return #groups(2, 1) > 0
  end)
  equal({ groups(2, 1), groups(5, 1), groups(9, 0) }, { { '@property.xcontrol' }, { '@keyword.xcontrol' }, {} })
  open('notes.md', notes)
  wait(function()
    -- From 0.12 on, tree-sitter colours Markdown by default.
    return #groups(4, 1) > 0 or vim.treesitter.highlighter.active[vim.api.nvim_get_current_buf()] ~= nil
  end)
end)

test('injections', function()
  open('notes.md', notes)
  vim.treesitter.start()
  equal(capture(4, 1), 'property')
  vim.treesitter.language.add('bash', { path = vim.env.BASH_PARSER })
  open('job.sh', script)
  vim.treesitter.language.register('bash', 'sh')
  vim.treesitter.start()
  equal({ capture(1, 0), capture(2, 1), capture(6, 1), capture(9, 0) }, { 'keyword', 'property', 'property' })
end)

test('the server diagnoses, fixes, completes and formats', function()
  open('xtb.inp', '$opt\nmaxcycle: 50 # Å\noptl\n$end')
  wait(function()
    return #vim.diagnostic.get(0) == 2
  end)
  equal(vim.diagnostic.get(0, { lnum = 1 })[1].code, 'wrong-operator')

  vim.api.nvim_win_set_cursor(0, { 2, 8 })
  vim.lsp.buf.code_action({ apply = true, filter = function(action)
    return action.isPreferred
  end })
  wait(function()
    return text():find('maxcycle=50') ~= nil
  end)

  local client = vim.lsp.get_clients({ bufnr = 0 })[1]
  local params = { textDocument = vim.lsp.util.make_text_document_params(), position = { line = 2, character = 4 } }
  local item = vim.iter(client:request_sync('textDocument/completion', params, 30000).result):find(function(item)
    return item.label == 'optlevel'
  end)
  vim.lsp.util.apply_text_edits({ item.textEdit }, vim.api.nvim_get_current_buf(), client.offset_encoding)
  vim.cmd('normal! 3GAtight')

  vim.lsp.buf.format({ timeout_ms = 30000 })
  equal(text(), '$opt\n   maxcycle=50  # Å\n   optlevel=tight\n$end')
  wait(function()
    return #vim.diagnostic.get(0) == 0
  end)
end)

test('the faulty examples get their diagnostics and colours', function()
  for _, example in ipairs({ { 'faulty.inp', 'wrong-operator' }, { 'anion.sh', 'dropped-word' } }) do
    local name, rule = unpack(example)
    vim.cmd.view({ 'examples/' .. name, bang = true })
    wait(function()
      return vim.iter(vim.diagnostic.get(0)):any(function(found)
        return found.code == rule
      end)
    end)
  end
  equal(vim.bo.formatexpr, '')
  vim.cmd.view({ 'examples/faulty.inp', bang = true })
  equal(capture(vim.fn.search('^\\$constrain') - 1, 1), 'keyword')
end)

test('Python is checked', function()
  open('w.py', 'f.write("$opt\\n maxcycle: 5\\n")')
  wait(function()
    return #vim.diagnostic.get(0) == 1
  end)
end)

test('a new file is recognised when it is saved', function()
  vim.cmd.edit({ vim.fn.tempname() .. '.inp', bang = true })
  vim.api.nvim_buf_set_lines(0, 0, -1, false, { '# note', '$opt', '$end' })
  vim.cmd('silent write')
  equal(vim.bo.filetype, 'xcontrol')
end)

test('gq formats with the server, and joins no lines without it', function()
  open('xtb.inp', '$opt\nmaxcycle = 5\n$end')
  wait(function()
    return #vim.lsp.get_clients({ bufnr = 0, method = 'textDocument/rangeFormatting' }) == 1
  end)
  vim.cmd('normal! gggqG')
  equal(text(), '$opt\n   maxcycle=5\n$end')
  vim.lsp.buf_detach_client(0, vim.lsp.get_clients({ bufnr = 0 })[1].id)
  vim.cmd('normal! gggqG')
  equal(text(), '$opt\n   maxcycle=5\n$end')
end)

test('checkhealth', function()
  vim.cmd.checkhealth('xcontrol')
  assert(text():find('the highlights query compiles'), text())
  assert(not text():find('ERROR') and not text():find('WARNING'), text())
end)

local failed = 0
for _, entry in ipairs(tests) do
  local passed, reason = xpcall(entry[2], debug.traceback)
  io.write(('%s %s\n%s'):format(passed and 'ok' or 'FAILED', entry[1], passed and '' or reason .. '\n'))
  failed = failed + (passed and 0 or 1)
end
io.write(('neovim: %d passed, %d failed\n'):format(#tests - failed, failed))
vim.cmd.cquit({ count = math.min(failed, 1), bang = true })
