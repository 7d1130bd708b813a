engine_sources += files('fill_columns.cpp', 'rounded_column.cpp', 'table.cpp')
