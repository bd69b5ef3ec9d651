sources += files('approximate.c', 'conservation.c', 'edge.c', 'outside_step.c', 'plain.c', 'residual.c', 'taylor.c')
