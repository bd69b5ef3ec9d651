bench_args = [
  '-D_POSIX_C_SOURCE=200809L',
  '-DREFERENCE_DIR="@0@"'.format(meson.project_source_root() / 'tests/reference'),
]
# The formula written by hand is compared at -O2, whatever the library's build.
bench_options = {
  'include_directories': include_directories('../tests', '../examples/sweep'),
  'override_options': ['optimization=2'],
  'build_by_default': false,
}
bench_programs = []
openmp = dependency('openmp', language: 'c', required: false)
openmp_args = cc.get_supported_arguments('-Wno-unknown-pragmas')

# Debian's COLNEW is inside Scilab, whose library leaves out some of its own dependencies.
scilab_folder = '/usr/lib/scilab'
colnew_link_args = [
  '-L' + scilab_folder,
  '-Wl,--rpath-link=' + scilab_folder,
  '-Wl,--no-as-needed',
  '-lscilab-cli',
  '-lscicompletion',
  '-lscixml',
  '-lsciexternal_objects',
]
# Meson remembers a failed link for good, so try only once the package has arrived.
have_scilab = import('fs').exists(scilab_folder / 'libscilab-cli.so')
have_colnew = have_scilab and cc.links(
  'void colnew_(void); int main(void) { colnew_(); }',
  args: colnew_link_args,
  name: 'COLNEW',
)

scipy_python = ''
foreach name : ['python3', '/usr/bin/python3']
  candidate = find_program(name, required: false)
  if scipy_python == '' and candidate.found()
    if run_command(candidate, '-c', 'import scipy', check: false).returncode() == 0
      scipy_python = candidate.full_path()
    endif
  endif
endforeach

subdir('auto')

compare = executable(
  'compare',
  files(
    '../examples/sweep/plane.c',
    '../tests/support/intervals.c',
    '../tests/support/model_file.c',
    '../tests/support/reference.c',
    'auto/peer.c',
    'auto/search.c',
    'blocks.c',
    'box.c',
    'branches.c',
    'cases.c',
    'closed_form.c',
    'child.c',
    'colnew.c',
    'compare.c',
    'contender.c',
    'convolution.c',
    'equations.c',
    'heap.c',
    'libblues.c',
    'load.c',
    'load_systems.c',
    'main.c',
    'models.c',
    'package.c',
    'peer_systems.c',
    'scaling.c',
    'scipy.c',
    'search.c',
    'shapes.c',
    'shooting.c',
    'system_equations.c',
    'threads.c',
    'timing.c',
    'warm.c',
  ),
  c_args: [
    bench_args,
    have_colnew ? '-DHAVE_COLNEW' : [],
    get_option('b_sanitize') != 'none' ? '-DSANITISED' : [],
    openmp_args,
    '-DAUTO_PEER="@0@"'.format(auto_peer),
    '-DSCIPY_PYTHON="@0@"'.format(scipy_python),
    '-DBENCH_DIR="@0@"'.format(meson.current_source_dir()),
    '-DFIRST_RELEASE="@0@"'.format(meson.project_build_root() / 'first-release/build/lib/libblues.so'),
    '-DSHARED_LIBRARY="@0@"'.format(meson.project_build_root() / 'lib/libblues.so.0'),
  ],
  link_args: have_colnew ? colnew_link_args : [],
  build_rpath: have_colnew ? scilab_folder : '',
  dependencies: [blues_dep, readers_dep, math, openmp, cc.find_library('dl', required: false)],
  kwargs: bench_options,
)
bench_programs += compare
bench_programs += executable(
  'reliability',
  [judge_sources, files('reliability.c')],
  c_args: [bench_args, openmp_args],
  dependencies: [blues_dep, math, openmp],
  kwargs: bench_options,
)
bench_programs += executable(
  'convergence',
  files('convergence.c'),
  dependencies: [blues_dep, math],
  kwargs: bench_options,
)

alias_target('bench-programs', bench_programs)
run_target('bench', command: compare, env: {'OPENBLAS_NUM_THREADS': '1'})
