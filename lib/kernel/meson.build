sources += files(
  'clusters.c',
  'green.c',
  'integral.c',
  'kernel.c',
  'matrix.c',
  'numeric.c',
  'panels.c',
  'patches.c',
  'places.c',
  'table.c',
  'window.c',
)
