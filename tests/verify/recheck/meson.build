unit_suites += {
  'name': 'recheck',
  'sources': files('arithmetic_test.cpp', 'rules_test.cpp'),
  'deps': recheck_dep,
}
