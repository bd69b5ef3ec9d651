sources += files('iterate.c', 'iteration.c', 'monitor.c', 'trend.c')
