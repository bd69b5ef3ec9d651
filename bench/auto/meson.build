# Debian ships AUTO as object files, to be linked with a problem's routines.
auto_folder = '/usr/lib/auto-07p/lib'
auto_peer = ''
if import('fs').exists(auto_folder / 'main.o')
  gfortran = cc.find_library('gfortran', required: false)
  gomp = cc.find_library('gomp', required: false)
  if gfortran.found() and gomp.found()
    auto_objects = run_command('find', auto_folder, '-name', '*.o', check: true).stdout().split()
    auto_program = executable(
      'auto-peer',
      files('problems.c', 'timed.c'),
      c_args: bench_args,
      link_args: [auto_objects, '-Wl,--wrap=main,--wrap=__toolboxbv_MOD_autobvp'],
      dependencies: [gfortran, gomp, math],
      kwargs: bench_options,
    )
    bench_programs += auto_program
    auto_peer = auto_program.full_path()
  endif
endif
