unit_tests = {'core': files('test_core.c'), 'roots': files('test_roots.c')}
