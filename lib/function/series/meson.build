sources += files('chebyshev.c', 'from_terms.c', 'series.c')
