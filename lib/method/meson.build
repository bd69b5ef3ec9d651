sources += files('approximate.c', 'continuation.c', 'edge.c', 'expansion.c', 'residual.c', 'taylor.c')
