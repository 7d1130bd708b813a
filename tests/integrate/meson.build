unit_suites += {
  'name': 'integrate',
  'sources': files('expansion_test.cpp', 'integral_test.cpp', 'quadrature_error_test.cpp'),
}

benchmark(
  'integrate',
  executable('bench-integrate', 'benchmark.cpp', dependencies: engine_dep, build_by_default: false),
  timeout: 600,
)
