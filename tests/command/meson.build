if not have_command
  subdir_done()
endif

foreach name, test_sources : {
  'readers': files('test_readers.c'),
  'data_seeds': files('../fuzz/data.c', '../fuzz/test_seeds.c'),
}
  program = executable('test_command_' + name, test_sources, dependencies: [test_support, readers_dep])
  test(name, program, suite: 'command', timeout: 300)
endforeach

without_flint = executable('blues-without-flint', no_formula, dependencies: command_dep)
foreach name : ['verbs', 'files', 'gallery']
  test(
    name,
    python,
    args: files('test_@0@.py'.format(name)),
    env: {
      'PYTHONDONTWRITEBYTECODE': '1',
      'PYTHONPATH': meson.project_source_root() / 'tests/release',
      'BLUES': blues_command.full_path(),
      'BLUES_WITHOUT_FLINT': without_flint.full_path(),
      'HAVE_FORMULA': have_formula ? '1' : '',
    },
    depends: [blues_command, without_flint],
    suite: 'command',
    timeout: 300,
  )
endforeach
