# Python cannot load a library that is sanitised, or built for another machine.
if not interpreter.found() or get_option('b_sanitize') != 'none' or meson.is_cross_build() or host_machine.system() != 'linux'
  subdir_done()
endif

# The package, from its sources. A test that lacks a module is skipped.
python_environment = environment({'PYTHONDONTWRITEBYTECODE': '1', 'OPENBLAS_NUM_THREADS': '1'})
python_environment.set('PYTHONPATH', meson.project_source_root() / 'python', meson.current_source_dir() / '../release')
python_environment.prepend('LD_LIBRARY_PATH', meson.project_build_root() / 'lib', meson.project_build_root() / 'lib/formula')

needs = {'calls': [], 'process': [], 'plot': ['matplotlib']}
if have_formula
  needs += {'formula': ['sympy'], 'manual': ['matplotlib', 'sympy']}
endif
probe = 'import importlib.util, sys; sys.exit(not all(map(importlib.util.find_spec, sys.argv[1:])))'
foreach name, modules : needs
  can_run = run_command(interpreter, '-c', probe, 'numpy', modules, check: false).returncode() == 0
  test(
    'python-' + name,
    interpreter,
    args: can_run ? files('test_@0@.py'.format(name)) : ['-c', 'raise SystemExit(77)'],
    env: python_environment,
    depends: installed_libraries,
    suite: 'python',
    timeout: 300,
  )
endforeach
