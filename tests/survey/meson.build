# `meson test -C build --suite survey --verbose` shows the table of docs/survey.md.
survey_python = has_test_python ? test_python : find_program('python3', required: false)
survey_tables = {}
survey_gsl_dep = dependency('gsl', required: false, include_type: 'system')
if survey_gsl_dep.found()
  survey_tables += {'gsl': survey_gsl_dep}
endif
survey_boost_dep = dependency('boost', required: false, include_type: 'system')
if cpp.has_header('boost/math/quadrature/gauss_kronrod.hpp', dependencies: survey_boost_dep)
  survey_tables += {'boost': survey_boost_dep}
endif

survey_arguments = ['-B', files('survey.py'), '--program', quadcert]
foreach name, dep : survey_tables
  survey_arguments += [
    '--' + name,
    executable(
      name + '-table',
      name + '_table.cpp',
      dependencies: dep,
      override_options: ['optimization=1'],
      build_by_default: false,
    ),
  ]
endforeach

if survey_python.found()
  test(
    'survey',
    survey_python,
    args: survey_arguments,
    protocol: 'tap',
    suite: 'survey',
    timeout: 600,
  )
endif
