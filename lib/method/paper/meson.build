sources += files('approximate.c', 'edge.c', 'outside_step.c', 'plain.c', 'residual.c', 'taylor.c')
