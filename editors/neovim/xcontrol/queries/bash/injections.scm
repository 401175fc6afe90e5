; extends

((heredoc_body) @injection.content
  (#holds-xcontrol? @injection.content)
  (#set! injection.language "xcontrol")
  (#set! injection.include-children))
