sources += files('function.c', 'inspect.c', 'jet.c')
