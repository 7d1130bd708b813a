# Debian's packages serve its own Python, which may not be the first on PATH.
has_test_python = false
foreach name : ['/usr/bin/python3', 'python3']
  candidate = find_program(name, required: false)
  if candidate.found()
    probe = 'import importlib.util as u, sys; sys.exit(not all(map(u.find_spec, sys.argv[1:])))'
    modules = ['pytest', 'numpy', 'scipy', 'mpmath']
    if run_command(candidate, '-c', probe, modules, check: false).returncode() == 0
      test_python = candidate
      has_test_python = true
      break
    endif
  endif
endforeach

if has_test_python
  cli_test_env = {
    'QUADCERT': quadcert.full_path(),
    'QUADCERT_TEST_CXX': ' '.join(cpp.cmd_array()),
    'QUADCERT_TEST_SANITIZERS': get_option('b_sanitize'),
  }
  installed_targets = [quadcert, quadcert_lib]
  if meson.can_run_host_binaries() and not meson.is_subproject()
    cli_test_env += {'QUADCERT_TEST_BUILD': meson.project_build_root()}
    installed_targets += [manual_page, bash_completion]
  endif
  # pytest finds every test_*.py here by itself.
  test(
    'cli',
    test_python,
    args: ['-B', '-m', 'pytest', '--meson-tap', '-p', 'no:cacheprovider'],
    workdir: meson.current_source_dir(),
    env: cli_test_env,
    depends: installed_targets,
    protocol: 'tap',
    suite: 'cli',
    priority: 1,
    timeout: 1200,
  )
else
  test(
    'cli',
    find_program('echo'),
    args: '1..0 # SKIP needs Python with pytest, NumPy, SciPy and mpmath',
    protocol: 'tap',
    suite: 'cli',
  )
endif
