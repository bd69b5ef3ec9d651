manufacture = executable('manufacture', 'manufacture.c', dependencies: blues_dep)

if with_tests.allowed() and meson.can_run_host_binaries()
  pair = custom_target(
    'pair',
    output: ['pair.c', 'pair.f90'],
    command: [
      manufacture,
      '''-u'' + u + u*u' + u^3''',
      '(2 + 4*abs(z)) * exp(-2*abs(z))',
      '@OUTDIR@/pair',
    ],
  )
  test(
    'manufactured',
    executable('finite_difference', 'finite_difference.c', pair[0], dependencies: math),
    suite: 'examples',
  )
  if have_fortran
    test('manufactured-fortran', executable('truncation', pair[1], 'truncation.f90'), suite: 'examples')
  endif
endif
