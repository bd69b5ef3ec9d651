sources += files('callback.c', 'compose.c', 'far_field.c', 'fit.c', 'judge.c', 'locate.c', 'peaks.c', 'sample.c', 'sampler.c')
