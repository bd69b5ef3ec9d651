foreach name : ['primitives', 'builder', 'arithmetic', 'invert', 'fronts']
  unit_tests += {name: files('test_@0@.c'.format(name), 'shapes.c')}
endforeach
