engine_sources += files('decode_text.cpp', 'read_file.cpp')
