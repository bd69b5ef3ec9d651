sources += files(
  'half.c',
  'join.c',
  'jump.c',
  'pointwise.c',
  'remainder.c',
  'respond.c',
  'sampled.c',
  'start.c',
  'two_sided.c',
)
