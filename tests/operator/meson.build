unit_tests = {
  'apply': files('test_apply.c'),
  'compose': files('test_compose.c'),
  'eval': files('test_eval.c'),
  'features': files('test_features.c'),
  'parse': files('test_parse.c'),
}
