py.extension_module(
  '_fits',
  'fits.c',
  dependencies: corrdist_dep,
  link_language: 'c',
  install: true,
  subdir: 'corrdist/_data/fit',
)
