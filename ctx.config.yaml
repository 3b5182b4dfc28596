exclude:
  files: [example]
