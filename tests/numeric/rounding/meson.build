unit_suites += {'name': 'rounding', 'sources': files('binary_test.cpp', 'decimal_test.cpp')}
