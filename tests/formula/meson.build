if not have_formula
  subdir_done()
endif

formula_test = {'suite': 'formula', 'timeout': 300}
test(
  'formula-calls',
  executable('test_formula_calls', 'test_calls.c', link_with: formula_internals, dependencies: [test_support, flint]),
  kwargs: formula_test,
)

# The scripts share the release tests' support. One that lacks its module is skipped.
formula_test += {
  'env': {'PYTHONDONTWRITEBYTECODE': '1', 'PYTHONPATH': meson.current_source_dir() / '../release'},
}
derive = executable('derive', 'derive.c', dependencies: blues_formula_dep)
foreach name, module : {'paper': 'sympy', 'code': 'numpy'}
  interpreter = python
  arguments = ['-c', 'raise SystemExit(77)']
  foreach path : ['python3', '/usr/bin/python3']
    candidate = find_program(path, required: false)
    probe = 'import importlib.util as u; raise SystemExit(not u.find_spec("@0@"))'.format(module)
    if candidate.found() and run_command(candidate, '-c', probe, check: false).returncode() == 0
      interpreter = candidate
      arguments = [files('test_@0@.py'.format(name)), derive]
      break
    endif
  endforeach
  # A suite of its own lets CI run a script apart.
  test('formula-' + name, interpreter, args: arguments, kwargs: formula_test + {'suite': ['formula', name]})
endforeach

if formula_examples.length() > 0
  test('formula-example', python, args: [files('test_example.py'), formula_examples], kwargs: formula_test)
endif
