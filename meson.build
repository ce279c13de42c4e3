project(
  'corrdist',
  'c',
  'fortran',
  version: '0.1.0',
  license: 'MIT',
  meson_version: '>=1.3',
  default_options: ['buildtype=release'],
)

subdir('fortran/legacy')
subdir('fortran/special')
subdir('fortran/exact')
subdir('python')
