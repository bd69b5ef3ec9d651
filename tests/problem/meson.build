unit_tests = {
  'domain': files('test_domain.c'),
  'pick': files('test_pick.c', '../method/handles.c'),
}
