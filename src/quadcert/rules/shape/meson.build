engine_sources += files(
  'mapped_rule.cpp',
  'settle_rows.cpp',
  'short_arithmetic.cpp',
  'threshold.cpp',
  'weight_form.cpp',
)
