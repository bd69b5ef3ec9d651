# The package `blues`. It calls the shared libraries through ctypes, so nothing is compiled.
with_python = get_option('python').disable_auto_if(meson.is_subproject()).require(
  not static_only,
  error_message: 'The Python package needs the shared library.',
)
interpreter = import('python').find_installation(required: with_python, pure: false)
if not interpreter.found()
  subdir_done()
endif

package = files(
  'blues/__init__.py',
  'blues/_branch.py',
  'blues/_errors.py',
  'blues/_formula.py',
  'blues/_function.py',
  'blues/_interrupt.py',
  'blues/_library.py',
  'blues/_model.py',
  'blues/_plot.py',
  'blues/_solution.py',
  'blues/_solver.py',
  'blues/py.typed',
)

package_folder = interpreter.get_install_dir(subdir: 'blues')
if get_option('wheel')
  # Where meson-python puts a project's libraries.
  library_folder = '../.blues.mesonpy.libs'
else
  places = [interpreter, files('places.py')]
  prefix = get_option('prefix')
  # Debian's Python does not search the folder that Meson chooses under /usr/local or ~/.local.
  site = run_command(places, 'site', prefix, check: true).stdout().strip()
  if site != '' and get_option('python.platlibdir') == '' and get_option('python.install_env') == 'prefix'
    package_folder = site / 'blues'
  endif
  ends = [prefix / package_folder, prefix / get_option('libdir')]
  library_folder = run_command(places, 'relative', ends, check: true).stdout().strip()
endif

# The package finds its libraries by these paths, so it needs no search path, and a prefix may move.
library_paths = ''
foreach target : installed_libraries
  name = import('fs').name(target.full_path())
  library_paths += name.endswith('.a') ? '' : library_folder / name + '\n'
endforeach
record = configure_file(
  input: 'libraries.txt.in',
  output: 'libraries.txt',
  configuration: {'paths': library_paths.strip()},
)
install_data(package, record, install_dir: package_folder, install_tag: 'python-runtime')
