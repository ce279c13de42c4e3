py = import('python').find_installation(pure: false)

# dependency('numpy') splits a path that has a space, and include_directories refuses one that
# leads into the project, where a virtual environment may well lie.
numpy_headers = run_command(py, '-c', 'import numpy; print(numpy.get_include())', check: true)
numpy_dep = declare_dependency(compile_args: '-I' + numpy_headers.stdout().strip())

# Exclusions are exact paths, so each subpackage needs its own.
bytecode_folders = run_command(
  py,
  '-c', 'import os, sys; [print(os.path.relpath(d + "/__pycache__", sys.argv[1])) for d, _, _ in os.walk(sys.argv[1])]',
  meson.current_source_dir() / 'corrdist',
  check: true,
).stdout().splitlines()

install_subdir(
  'corrdist',
  install_dir: py.get_install_dir(),
  install_tag: 'python-runtime',
  exclude_directories: bytecode_folders,
)

subdir('bindings/legacy')
subdir('bindings/engine')
subdir('bindings/tables')
subdir('bindings/fits')
