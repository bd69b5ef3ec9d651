unit_tests = {}
foreach name : ['paper', 'approximate', 'edge', 'iterate', 'two_sided', 'convergence', 'units', 'advice']
  unit_tests += {name: files('test_@0@.c'.format(name), 'handles.c')}
endforeach
