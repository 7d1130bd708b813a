verify_root = include_directories('.')
subdir('claims')
subdir('recheck')
