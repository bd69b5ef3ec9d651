sources += files('iterate.c', 'iteration.c', 'monitor.c', 'shorten.c', 'trend.c')
