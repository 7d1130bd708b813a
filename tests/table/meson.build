unit_suites += {'name': 'table', 'sources': files('short_rounding_test.cpp', 'table_test.cpp')}
