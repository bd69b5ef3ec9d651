sources += files('cpu.c', 'error.c', 'locale.c', 'memory.c', 'status.c')
