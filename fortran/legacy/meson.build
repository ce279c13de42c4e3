legacy_sources = files(
  'legacy_support.f90',
  'alogam.f90',
  'betain.f90',
  'sqmcor.f90',
  'sqmcq.f90',
  'legacy.f90',
)
