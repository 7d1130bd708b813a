unit_suites += {'name': 'shape', 'sources': files('shape_test.cpp', 'short_arithmetic_test.cpp')}
