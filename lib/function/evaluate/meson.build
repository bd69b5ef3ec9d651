sources += files('distance.c', 'evaluate.c')
vector_sources += files('vector.c')
