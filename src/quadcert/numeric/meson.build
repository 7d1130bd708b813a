engine_sources += files('parallel.cpp', 'real.cpp', 'suggest.cpp')
subdir('constant')
subdir('rounding')
subdir('text')
