((section
  header: (header name: (name) @name)) @definition.module
  (#not-eq? @name "$end"))
