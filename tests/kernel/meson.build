unit_tests = {'green': files('test_green.c'), 'numeric': files('test_numeric.c')}
