sources += files('iterate.c', 'iteration.c', 'monitor.c', 'review.c', 'trend.c')
