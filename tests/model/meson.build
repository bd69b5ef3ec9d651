foreach name : ['bind', 'handles', 'iterate', 'latex', 'solve', 'text']
  unit_tests += {name: files('test_@0@.c'.format(name))}
endforeach
unit_tests += {'reference': files('../support/model_file.c', 'test_reference.c')}
