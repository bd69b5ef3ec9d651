# front.c and front.f90 are the README's programs.
project('front', 'c', 'fortran')

blues = dependency('blues')
executable('front', 'front.c', dependencies: blues)
module = blues.get_variable('includedir') / 'blues/blues.f90'
executable('front-fortran', module, 'front.f90', dependencies: blues)
