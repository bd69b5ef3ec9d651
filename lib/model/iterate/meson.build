sources += files(
  'evaluate.c',
  'functions.c',
  'linearise.c',
  'newton.c',
  'orbit.c',
  'pose.c',
  'remainder.c',
  'respond.c',
  'scheme.c',
  'state.c',
  'step.c',
)
