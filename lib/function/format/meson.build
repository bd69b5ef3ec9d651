sources += files(
  'branches.c',
  'code.c',
  'format.c',
  'latex.c',
  'mathematica.c',
  'mode.c',
  'names.c',
  'number.c',
  'statements.c',
  'writer.c',
)
