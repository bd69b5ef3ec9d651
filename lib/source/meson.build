sources += files('combine.c', 'mass.c', 'shapes.c', 'source.c')
