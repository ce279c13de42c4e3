py.extension_module(
  '_calls',
  'calls.c',
  dependencies: [numpy_dep, corrdist_dep],
  link_language: 'c',
  install: true,
  subdir: 'corrdist/_laws/engine',
)
