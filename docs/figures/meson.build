executable('tabulate', 'tabulate.c', dependencies: blues_dep)
