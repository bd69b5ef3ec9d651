foreach name : ['fronts', 'invert']
  unit_tests += {name: files('test_@0@.c'.format(name), 'shapes.c')}
endforeach
