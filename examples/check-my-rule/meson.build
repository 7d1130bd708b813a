# A project with a quadrature rule of its own, which it tests against quadcert in two ways.
project('check-my-rule', 'cpp', default_options: ['cpp_std=c++20'])

# Both come from an installed quadcert, or else from subprojects/quadcert.
quadcert_dep = dependency('quadcert')
quadcert = find_program('quadcert')

my_rule = static_library('my-rule', 'my_rule.cpp')

# 1. Print the table, and let the program report in TAP. This works for code in any language.
print_rule = executable('print-rule', 'print_rule.cpp', link_with: my_rule)
foreach n : ['5', '20']
  table = custom_target(output: 'rule-' + n + '.txt', command: [print_rule, n], capture: true)
  test(
    'table-' + n,
    quadcert,
    args: ['check', table, '--family=legendre', '--n=' + n, '--rtol=1e-13', '--format=tap'],
    protocol: 'tap',
  )
endforeach

# 2. Assert on the numbers in memory, with Boost.Test.
boost_test_dep = dependency('boost', modules: ['unit_test_framework'])
test(
  'in-memory',
  executable(
    'my-rule-test',
    'my_rule_test.cpp',
    link_with: my_rule,
    dependencies: [quadcert_dep, boost_test_dep],
  ),
)
