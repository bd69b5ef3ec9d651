sources += files(
  'collect.c',
  'condition.c',
  'integral.c',
  'merge.c',
  'product.c',
  'prune.c',
  'rebase.c',
  'solve.c',
  'terms.c',
)
