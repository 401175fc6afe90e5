(section) @class.outer @block.outer

(section
  (option)+ @class.inner @block.inner)

(option
  key: (key) @assignment.lhs
  value: (value) @assignment.inner @assignment.rhs) @assignment.outer

(value
  [(integer) (real) (range) (word)] @parameter.inner @parameter.outer)

(comment) @comment.outer @comment.inner
