sources += files('combine.c', 'format.c', 'mass.c', 'shapes.c', 'source.c')
