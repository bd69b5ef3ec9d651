sources += files('clusters.c', 'green.c', 'integral.c', 'kernel.c', 'numeric.c', 'panels.c', 'places.c')
