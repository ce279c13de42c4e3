py = import('python').find_installation(pure: false)
numpy_dep = dependency('numpy')

install_subdir('corrdist', install_dir: py.get_install_dir(), install_tag: 'python-runtime')

subdir('bindings/legacy')
subdir('bindings/engine')
