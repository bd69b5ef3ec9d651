# front.c and front.f90 are the README's programs.
project('front', 'c', 'fortran')

blues = dependency('blues')
executable('front', 'front.c', dependencies: blues)
executable('front-fortran', blues.get_variable('fortran_module'), 'front.f90', dependencies: blues)
