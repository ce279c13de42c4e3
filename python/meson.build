py = import('python').find_installation(pure: false)
numpy_dep = dependency('numpy')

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
