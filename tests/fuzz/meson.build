# Only the seeds are replayed here. tests/fuzz/run builds the same targets with libFuzzer.
unit_suites += {
  'name': 'fuzz-seeds',
  'sources': files(
    'check_target.cpp',
    'claims_target.cpp',
    'expression_target.cpp',
    'measure_target.cpp',
    'recheck_target.cpp',
    'replay_test.cpp',
    'scan_target.cpp',
  ),
  'deps': [claims_dep, recheck_dep],
}
