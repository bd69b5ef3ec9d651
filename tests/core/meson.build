foreach name : ['core', 'linear', 'quadrature', 'roots']
  unit_tests += {name: files('test_@0@.c'.format(name))}
endforeach
