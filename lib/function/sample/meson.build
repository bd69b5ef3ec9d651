sources += files('callback.c', 'far_field.c', 'fit.c', 'judge.c', 'locate.c', 'peaks.c', 'sample.c', 'sampler.c')
