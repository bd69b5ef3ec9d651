sources += files(
  'half.c',
  'join.c',
  'jump.c',
  'pointwise.c',
  'remainder.c',
  'sampled.c',
  'start.c',
  'two_sided.c',
)
