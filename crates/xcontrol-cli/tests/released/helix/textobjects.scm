(section) @class.around

(section
  (option)+ @class.inside)

(option
  value: (value) @entry.inside) @entry.around

(value
  [(integer) (real) (range) (word)] @parameter.inside @parameter.around)

(comment) @comment.inside

(comment)+ @comment.around
