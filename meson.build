project(
  'blues',
  'c',
  version: '1.1.0',
  license: 'MIT',
  meson_version: '>= 1.0',
  default_options: ['c_std=c11', 'buildtype=debugoptimized', 'warning_level=2'],
)

cc = meson.get_compiler('c')
math = cc.find_library('m', required: false)
threads = dependency('threads')
sleef = dependency('sleef', required: get_option('sleef'), method: 'pkg-config')

# Some builds of OpenBLAS and LAPACK carry the C interface and some do not, so try to link each.
lapacke_probe = '''
#include <lapacke.h>
int main(void) { return LAPACKE_dgetrf2_work(LAPACK_COL_MAJOR, 0, 0, 0, 1, 0); }
'''
lapacke = dependency('', required: false)
foreach name : ['lapacke', 'openblas', 'flexiblas', 'lapack']
  candidate = dependency(name, required: false, method: 'pkg-config')
  if not candidate.found()
    candidate = cc.find_library(name, required: false)
  endif
  if candidate.found() and cc.links(lapacke_probe, dependencies: candidate, name: 'LAPACKE in ' + name)
    lapacke = candidate
    lapacke_name = name
    break
  endif
endforeach
if not lapacke.found()
  error('LAPACKE was not found. Install it (Debian: liblapacke-dev), or add it to PKG_CONFIG_PATH.')
endif

public_includes = include_directories('include')
subdir('lib')

blues_dep = declare_dependency(
  link_with: libblues,
  include_directories: public_includes,
  # A parent project may take a file from here, such as blues.f90, only through a folder variable.
  variables: {'includedir': meson.current_source_dir() / 'include'},
)
meson.override_dependency('blues', blues_dep)

if have_formula
  blues_formula_dep = declare_dependency(link_with: libformula, dependencies: blues_dep)
  meson.override_dependency('blues-formula', blues_formula_dep)
endif

if not get_option('wheel')
  install_subdir(
    'include/blues',
    install_dir: get_option('includedir'),
    exclude_files: have_formula ? [] : ['formula.h', 'formula.f90'],
  )
endif

packages = sleef.found() ? ['sleef'] : []
libraries = (math.found() ? ['-lm'] : []) + ['-pthread']
if lapacke.type_name() == 'pkgconfig'
  packages += lapacke_name
else
  libraries = ['-l' + lapacke_name] + libraries
endif
# With no shared library, every link is static and needs the dependencies.
static_only = get_option('default_library') == 'static'
# pkg-config splits its flags as a shell does, and # starts a comment.
folders = {}
foreach name : ['prefix', 'libdir', 'includedir']
  folder = get_option(name)
  foreach special : ['\\', ' ', '"', '\'', '#']
    folder = folder.replace(special, '\\' + special)
  endforeach
  folders += {name: folder.startswith('/') or name == 'prefix' ? folder : '${prefix}/' + folder}
endforeach
configure_file(
  input: 'blues.pc.in',
  output: 'blues.pc',
  configuration: folders + {
    'version': meson.project_version(),
    'requires': static_only ? ' '.join(packages) : '',
    'requires_private': static_only ? '' : ' '.join(packages),
    'libs': static_only ? ' '.join(libraries) : '',
    'libs_private': static_only ? '' : ' '.join(libraries),
  },
  install: not get_option('wheel'),
  install_dir: get_option('libdir') / 'pkgconfig',
)
if have_formula
  flint_flags = '-lflint -lmpfr -lgmp'
  configure_file(
    input: 'blues-formula.pc.in',
    output: 'blues-formula.pc',
    configuration: folders + {
      'version': meson.project_version(),
      'libs': static_only ? flint_flags : '',
      'libs_private': static_only ? '' : flint_flags,
    },
    install: not get_option('wheel'),
    install_dir: get_option('libdir') / 'pkgconfig',
  )
endif

subdir('python')

# A project that embeds this one gets the library alone, unless it asks for more.
with_tests = get_option('tests').disable_auto_if(meson.is_subproject())
with_examples = get_option('examples').disable_auto_if(meson.is_subproject())
with_bench = get_option('bench').disable_auto_if(meson.is_subproject())

have_command = get_option('command').disable_auto_if(meson.is_subproject()).require(
  host_machine.system() != 'windows',
  error_message: 'The command needs POSIX.',
).allowed()
installed_targets = installed_libraries
subdir('command')
alias_target('blues-installed', installed_targets)

have_fortran = false
if with_tests.allowed() or with_examples.allowed()
  have_fortran = add_languages('fortran', required: false, native: false)
  python = find_program('python3')
endif

fortran_options = []
if have_fortran
  fortran_options = ['fortran_std=f2008']
  # The examples and tests trap, as many of their users' programs do.
  fortran_traps = meson.get_compiler('fortran').get_supported_arguments('-ffpe-trap=invalid,zero,overflow')
  blues_fortran_dep = declare_dependency(
    link_with: static_library(
      'blues-fortran',
      'include/blues/blues.f90',
      override_options: fortran_options,
    ),
    dependencies: blues_dep,
  )
endif
if have_fortran and have_formula
  formula_fortran_dep = declare_dependency(
    link_with: static_library(
      'blues-formula-fortran',
      'include/blues/formula.f90',
      dependencies: blues_fortran_dep,
      override_options: fortran_options,
    ),
    dependencies: [blues_fortran_dep, blues_formula_dep],
  )
endif

examples = {}
formula_examples = []
if with_examples.allowed()
  subdir('examples')
  subdir('docs/figures')
endif
# For the tests and the benchmarks alike.
subdir('tests/support/judge')
if with_tests.allowed()
  check = dependency('check', required: with_tests)
  if check.found()
    subdir('tests')
  endif
  subdir('tests/release')
  subdir('tests/python')
endif
if with_bench.allowed()
  subdir('bench')
endif
