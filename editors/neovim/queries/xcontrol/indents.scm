; For nvim-treesitter. Without it, indent/xcontrol.lua does the same.
((section
  header: (header name: (name) @_name)) @indent.begin
  (#not-any-of? @_name "$end" "$chrg" "$spin" "$cma" "$fit" "$samerand" "$derived" "$cmd" "$date")
  (#set! indent.immediate 1))

(header) @indent.zero
