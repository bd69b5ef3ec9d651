sources += files('cpu.c', 'error.c', 'locale.c', 'memory.c', 'roots.c', 'status.c', 'vtable.c')
