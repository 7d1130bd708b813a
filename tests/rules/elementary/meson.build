unit_suites += {
  'name': 'elementary',
  'sources': files('cosine_rule_test.cpp', 'equispaced_test.cpp'),
}
