((section
  header: (header name: (name) @name)) @definition.section
  (#not-eq? @name "$end"))
