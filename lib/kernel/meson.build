sources += files('green.c', 'kernel.c')
