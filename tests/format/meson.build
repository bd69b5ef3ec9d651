# The compiled and interpreted formulas need tools that the library does not.
tools = {'C_COMPILER': ' '.join(cc.cmd_array())}
if have_fortran and meson.get_compiler('fortran').get_id() == 'gcc'
  tools += {'FORTRAN_COMPILER': ' '.join(meson.get_compiler('fortran').cmd_array())}
endif
foreach name : ['python3', '/usr/bin/python3']
  candidate = find_program(name, required: false)
  if 'NUMPY_PYTHON' not in tools and candidate.found()
    if run_command(candidate, '-c', 'import numpy', check: false).returncode() == 0
      tools += {'NUMPY_PYTHON': candidate.full_path()}
    endif
  endif
endforeach
localedef = find_program('localedef', required: false)
if localedef.found() and import('fs').is_file('/usr/share/i18n/locales/de_DE')
  tools += {'LOCALEDEF': localedef.full_path()}
endif

tool_args = [
  '-DSOURCE_DIR="@0@"'.format(meson.current_source_dir()),
  '-DSCRATCH_DIR="@0@"'.format(meson.current_build_dir()),
]
foreach name : ['C_COMPILER', 'FORTRAN_COMPILER', 'NUMPY_PYTHON', 'LOCALEDEF']
  tool_args += '-D@0@="@1@"'.format(name, tools.get(name, ''))
  if name not in tools
    test('printed formulas with ' + name, python, args: ['-c', 'raise SystemExit(77)'], suite: 'format')
  endif
endforeach

test(
  'printed',
  executable(
    'test_format_printed',
    files('gallery.c', 'test_printed.c'),
    c_args: tool_args,
    dependencies: test_support,
  ),
  suite: 'format',
  timeout: 300,
)
unit_tests = {'text': files('gallery.c', 'test_text.c')}
