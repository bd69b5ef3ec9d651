foreach name : ['bind', 'blocks', 'handles', 'hard_ends', 'iterate', 'latex', 'solve', 'text']
  unit_tests += {name: files('test_@0@.c'.format(name))}
endforeach
foreach name : ['branch', 'reference']
  unit_tests += {name: files('../support/model_file.c', 'test_@0@.c'.format(name))}
endforeach
