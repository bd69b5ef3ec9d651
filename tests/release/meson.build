# The library as its users meet it. A test that lacks a tool is skipped.
release_test = {'suite': 'release', 'timeout': 300, 'env': {'PYTHONDONTWRITEBYTECODE': '1'}}

if have_fortran
  test(
    'fortran',
    executable(
      'test_fortran',
      'fortran_support.f90',
      'test_fortran.f90',
      fortran_args: fortran_traps,
      dependencies: blues_fortran_dep,
      override_options: fortran_options,
    ),
    kwargs: release_test,
  )
endif

if have_fortran and have_formula
  test(
    'fortran-formula',
    executable(
      'test_fortran_formula',
      'test_fortran_formula.f90',
      fortran_args: fortran_traps,
      dependencies: formula_fortran_dep,
      override_options: fortran_options,
    ),
    kwargs: release_test,
  )
endif

foreach name, example : examples
  test(
    'example-' + name,
    python,
    args: [files('test_examples.py'), name.split('-')[0], example],
    kwargs: release_test,
  )
endforeach
if have_command and not meson.is_cross_build()
  test('demo', python, args: [files('test_demo.py'), blues_command], kwargs: release_test)
endif
test('fortran-module', python, args: files('test_fortran_module.py'), kwargs: release_test)
test('baselines', python, args: files('baselines.py'), kwargs: release_test)
test('links', python, args: files('test_links.py'), kwargs: release_test)
test('layers', python, args: files('test_layers.py'), kwargs: release_test)

# A sanitised library needs its own flags from whoever links it, and exports extra symbols.
if get_option('b_sanitize') == 'none' and host_machine.system() == 'linux' and not meson.is_subproject()
  if not static_only
    shared = [installed_libraries[0], have_formula ? installed_libraries[installed_libraries.length() / 2] : []]
    test('interface', python, args: [files('test_interface.py'), shared], kwargs: release_test)
  endif
  # It builds programs with this machine's own compilers.
  if not meson.is_cross_build()
    test(
      'install',
      python,
      args: [files('test_install.py'), meson.project_build_root()],
      depends: installed_targets,
      kwargs: release_test,
    )
  endif
endif
