unit_tests = {'random': files('../support/random_problem.c', 'test_random.c')}
foreach name : ['controls', 'domains', 'hidden', 'line', 'refusals', 'slow_tails', 'threads', 'units']
  unit_tests += {name: files('cases.c', 'test_@0@.c'.format(name))}
endforeach
