f2py_dir = run_command(
  py,
  '-c', 'import numpy.f2py; print(numpy.f2py.get_include())',
  check: true,
).stdout().strip()

# The routines keep no state. NumPy 2.0 lacks this option, but has no free-threaded build either.
f2py_args = py.get_variable('Py_GIL_DISABLED', 0) == 1 ? ['--freethreading-compatible'] : []

legacy_glue = custom_target(
  'legacy_f2py',
  input: '_fortran.pyf',
  output: '_fortranmodule.c',
  command: [py, '-m', 'numpy.f2py', '@INPUT@', f2py_args, '--quiet', '--build-dir', '@OUTDIR@'],
)

# Meson refuses absolute source paths into the project, where a virtual environment may well lie.
f2py_runtime = []
foreach name : ['fortranobject.c', 'fortranobject.h']
  f2py_runtime += configure_file(input: f2py_dir / name, output: name, copy: true)
endforeach

py.extension_module(
  '_fortran',
  [legacy_glue, f2py_runtime, 'wrappers.f90'],
  dependencies: [numpy_dep, corrdist_dep],
  link_with: legacy_part,  # for its module files
  fortran_args: legacy_args,
  link_language: 'c',
  install: true,
  subdir: 'corrdist/legacy',
)
