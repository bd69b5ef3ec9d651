# Each example is linked as a user's program would be. tests/release/ checks their numbers.
demo = executable('blues-demo', 'demo/demo.c', 'demo/setup.c', dependencies: [blues_dep, math])

foreach name : ['pulse', 'burgers', 'duffing', 'beam', 'noisy', 'epidemic']
  examples += {name: executable(name, name + '.c', dependencies: [blues_dep, math])}
endforeach

foreach name : have_fortran ? ['pulse', 'burgers', 'duffing', 'beam'] : []
  twin = executable(
    name + '-fortran',
    name + '.f90',
    fortran_args: fortran_traps,
    dependencies: blues_fortran_dep,
    override_options: fortran_options,
  )
  examples += {name + '-fortran': twin}
endforeach

subdir('manufactured')
subdir('sweep')
