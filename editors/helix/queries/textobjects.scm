(section) @class.around

; A repetition would match each first few lines too, and Helix takes the shortest match.
(section (header) . (_) @class.inside (_) @class.inside .)

(section (header) . (_) @class.inside .)

(option
  value: (value) @entry.inside) @entry.around

(value
  [(integer) (real) (range) (word)] @parameter.inside @parameter.around)

(comment) @comment.inside

(comment)+ @comment.around
