engine_sources += files('read/literal.cpp', 'read/literal_value.cpp')
