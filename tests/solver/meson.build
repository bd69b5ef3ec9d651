unit_tests = {'random': [judge_sources, files('test_random.c')]}
foreach name : ['controls', 'domains', 'hidden', 'line', 'refusals', 'slow_tails', 'threads', 'units']
  unit_tests += {name: files('cases.c', 'test_@0@.c'.format(name))}
endforeach
