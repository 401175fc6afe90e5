# Inputs have all kinds of names, so the hooks search by content and take no file names.
- id: xcontrol-check
  name: xcontrol check
  description: Finds the lines of xtb inputs that xtb ignores or misreads
  entry: xcontrol check
  language: python
  pass_filenames: false
  types: [text]

- id: xcontrol-fmt
  name: xcontrol fmt
  description: Evens out the indentation and spacing of xtb inputs
  entry: xcontrol fmt
  language: python
  pass_filenames: false
  types: [text]
