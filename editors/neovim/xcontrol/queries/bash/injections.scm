; extends

; The whole redirect is judged: the bash grammar leaves a first line of `\$name` out of the body.
((heredoc_redirect
  (heredoc_body) @injection.content) @_redirect
  (#holds-xcontrol? @_redirect)
  (#set! injection.language "xcontrol")
  (#set! injection.include-children))
