# The blues command. It sees only the public headers.
command_args = ieee_args + ['-D_XOPEN_SOURCE=700']
command_includes = include_directories('.')
iconv = dependency('iconv', required: have_command)

# The tests, the fuzzer and a benchmark use the readers too.
reader_sources = files(
  'read/cells.c',
  'read/complaint.c',
  'read/headings.c',
  'read/layout.c',
  'read/numeral.c',
  'read/samples.c',
  'read/text.c',
)
command_options = {
  'c_args': strict_warnings + command_args,
  'override_options': ['warning_level=3', 'unity=off'],
}
readers_dep = declare_dependency(
  link_with: static_library(
    'blues-readers',
    reader_sources,
    include_directories: public_includes,
    dependencies: iconv,
    build_by_default: false,
    kwargs: command_options,
  ),
  include_directories: [public_includes, command_includes],
  dependencies: iconv,
)

if not have_command
  subdir_done()
endif

# All but `blues formula`, so that the tests can also link the command as it is without FLINT.
command_dep = declare_dependency(
  link_whole: static_library(
    'blues-command',
    files(
      'help.c',
      'input.c',
      'load.c',
      'main.c',
      'names.c',
      'options.c',
      'progress.c',
      'report.c',
      'verbs/approximate.c',
      'verbs/curves.c',
      'verbs/follow.c',
      'verbs/job.c',
      'verbs/measure.c',
      'verbs/solve.c',
      'verbs/window.c',
      'write/output.c',
      'write/plot.c',
      'write/table.c',
    ),
    include_directories: public_includes,
    kwargs: command_options,
  ),
  link_args: ieee_args,
  dependencies: [readers_dep, blues_dep, math],
)
no_formula = files('verbs/no_formula.c')

# So that it finds the library under any prefix, and in the usual layout also once that has moved.
library_folder = get_option('prefix') / get_option('libdir')
if get_option('bindir') == 'bin' and not get_option('libdir').startswith('/')
  library_folder = '$ORIGIN/..' / get_option('libdir')
endif

blues_command = executable(
  'blues',
  have_formula ? 'verbs/formula.c' : no_formula,
  dependencies: [command_dep, have_formula ? blues_formula_dep : []],
  install: true,
  install_rpath: get_option('prefix') == '/usr' ? '' : library_folder,
  kwargs: command_options,
)
install_man('blues.1')
installed_targets += blues_command
