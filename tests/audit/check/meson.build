unit_suites += {'name': 'check', 'sources': files('literal_test.cpp')}
