unit_suites += {
  'name': 'prolate',
  'sources': files('band_error_test.cpp', 'bandlimited_test.cpp', 'spectrum_test.cpp'),
}
