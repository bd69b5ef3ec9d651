sources += files('combine.c', 'format.c', 'fitted.c', 'mass.c', 'shapes.c', 'source.c')
