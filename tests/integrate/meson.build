unit_suites += {
  'name': 'integrate',
  'sources': files('expansion_test.cpp', 'integral_test.cpp', 'quadrature_error_test.cpp'),
}
