sources += files('chebyshev.c')
