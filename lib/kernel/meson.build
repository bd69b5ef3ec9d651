sources += files('clusters.c', 'green.c', 'integral.c', 'kernel.c', 'matrix.c', 'numeric.c', 'panels.c', 'places.c')
