unit_tests = {'core': files('test_core.c'), 'quadrature': files('test_quadrature.c'), 'roots': files('test_roots.c')}
