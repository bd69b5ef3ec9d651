unit_tests = {'guest': files('test_guest.c')}

# The same tests of the switch itself, as a CPU with no code of its own would have it.
test(
  'guest-portable',
  executable(
    'test_host_portable',
    files('../../lib/core/guest.c', 'test_guest.c'),
    c_args: '-DBL_PORTABLE_FPU',
    dependencies: test_support,
  ),
  suite: 'host',
  timeout: 300,
)

host_scripts = {'PYTHONDONTWRITEBYTECODE': '1', 'PYTHONPATH': meson.project_source_root() / 'tests/release'}
foreach name : ['entries', 'statuses']
  test(name, python, args: files('test_@0@.py'.format(name)), env: host_scripts, suite: 'host')
endforeach
