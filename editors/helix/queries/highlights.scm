; Highlights for Helix.
; Later patterns win. A `text` line gets no colour, so that it does not pass for an option.

(name) @keyword

((name) @keyword.directive
  (#eq? @keyword.directive "$end"))

(key) @variable.other.member

(operator) @operator

(separator) @punctuation.delimiter

(integer) @constant.numeric.integer

(range) @constant.numeric

(real) @constant.numeric.float

(word) @string

((word) @constant.builtin
  (#any-of? @constant.builtin "auto" "all"))

; Only xtb's own spellings. One letter may as well be an element, so it counts only after `=`.
((word) @constant.builtin.boolean
  (#any-of? @constant.builtin.boolean "true" "True" "yes" "Yes" "false" "False" "no"))

(option
  operator: (operator) @operator
  value: (value . (word) @constant.builtin.boolean .)
  (#eq? @operator "=")
  (#any-of? @constant.builtin.boolean "T" "t" "Y" "y" "F" "f" "N" "n" "No"))

(option
  key: (key) @variable.other.member
  value: (value (_) @string.special.path)
  (#any-of? @variable.other.member
    "bias input" "bias-input" "bias_input" "coord" "gradient" "grid file" "gridfile" "input"
    "logfile" "mopac bin" "mopac file" "orca bin" "orca input file" "output" "output file"
    "product" "reference" "turbodir"))

(comment) @comment.line
