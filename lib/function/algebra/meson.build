sources += files(
  'combine.c',
  'invert.c',
  'moment.c',
  'multiply.c',
  'polynomial.c',
  'polynomial_plain.c',
  'polynomial_series.c',
  'shift.c',
  'shorten.c',
  'splice.c',
  'stretch.c',
  'sweep_series.c',
)
