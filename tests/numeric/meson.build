unit_suites += {'name': 'numeric', 'sources': files('parallel_test.cpp', 'real_test.cpp')}
subdir('constant')
subdir('rounding')
subdir('text')
