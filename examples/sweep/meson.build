sweep_options = {
  'c_args': cc.get_supported_arguments('-Wno-unknown-pragmas'),
  'dependencies': [blues_dep, math, dependency('openmp', language: 'c', required: false)],
}
executable('sweep', 'sweep.c', 'plane.c', kwargs: sweep_options)

if with_tests.allowed()
  test('sweep', executable('check_plane', 'check_plane.c', 'plane.c', kwargs: sweep_options), suite: 'examples', timeout: 120)
endif
