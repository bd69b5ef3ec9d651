sources += files(
  'characteristic.c',
  'cpu.c',
  'dd.c',
  'error.c',
  'gauss.c',
  'guest.c',
  'locale.c',
  'mean_jacobian.c',
  'memory.c',
  'roots.c',
  'status.c',
  'vtable.c',
)
