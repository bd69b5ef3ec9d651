unit_tests = {}
foreach name : ['domains', 'line']
  unit_tests += {name: files('cases.c', 'test_@0@.c'.format(name))}
endforeach
