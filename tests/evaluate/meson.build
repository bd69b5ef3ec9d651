unit_tests = {'evaluate': files('test_evaluate.c'), 'sample': files('test_sample.c')}
