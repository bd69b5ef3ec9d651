sources += files(
  'callback.c',
  'fit.c',
  'judge.c',
  'locate.c',
  'sample.c',
  'sampler.c',
  'search.c',
  'tail.c',
)
