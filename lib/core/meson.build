sources += files('characteristic.c', 'cpu.c', 'dd.c', 'error.c', 'guest.c', 'locale.c', 'memory.c', 'roots.c', 'status.c', 'vtable.c')
