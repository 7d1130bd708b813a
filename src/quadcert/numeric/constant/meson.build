engine_sources += files('constant.cpp', 'enclosure.cpp', 'functions.cpp', 'text.cpp')
