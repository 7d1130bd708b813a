unit_suites += {
  'name': 'gauss',
  'sources': files(
    'bounds_test.cpp',
    'exact_entries_test.cpp',
    'gauss_rule_test.cpp',
    'oracles.cpp',
    'phase_rows_test.cpp',
  ),
}
