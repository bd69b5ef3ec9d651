sources += files(
  'arguments.c',
  'declare.c',
  'evidence.c',
  'infer.c',
  'read.c',
  'scope.c',
  'split.c',
  'syntax.c',
)
