vim.bo.indentexpr = "v:lua.require'xcontrol.indent'.width(v:lnum)"
vim.bo.indentkeys = '0$,o,O,!^F'
vim.b.undo_indent = 'setlocal indentexpr< indentkeys<'
