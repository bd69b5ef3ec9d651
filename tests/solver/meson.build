foreach name : ['judge', 'random', 'system_judge']
  unit_tests += {name: files('test_@0@.c'.format(name))}
endforeach
foreach name : ['controls', 'domains', 'heuristics', 'hidden', 'line', 'refusals', 'slow_tails', 'threads', 'units']
  unit_tests += {name: files('cases.c', 'test_@0@.c'.format(name))}
endforeach
