# Each example is linked as a user's program would be. tests/release/ checks their numbers.
twins = ['pulse', 'burgers', 'duffing', 'beam', 'speed', 'plate', 'cycle', 'branch']

foreach name : twins + ['noisy', 'epidemic']
  examples += {name: executable(name, name + '.c', dependencies: [blues_dep, math])}
endforeach

foreach name : have_fortran ? twins : []
  twin = executable(
    name + '-fortran',
    name + '.f90',
    fortran_args: fortran_traps,
    dependencies: blues_fortran_dep,
    override_options: fortran_options,
  )
  examples += {name + '-fortran': twin}
endforeach

if have_formula
  formula_examples += executable('formula', 'formula.c', dependencies: blues_formula_dep)
endif
if have_formula and have_fortran
  formula_examples += executable(
    'formula-fortran',
    'formula.f90',
    fortran_args: fortran_traps,
    dependencies: formula_fortran_dep,
    override_options: fortran_options,
  )
endif

subdir('manufactured')
subdir('sweep')
