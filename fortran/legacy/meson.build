legacy_sources = files(
  'legacy_support.f90',
  'alogam.f90',
  'betain.f90',
  'sqmcor.f90',
  'sqmcq.f90',
  'legacy.f90',
)

legacy_fortran_args = meson.get_compiler('fortran').get_supported_arguments(
  '-ffp-contract=off',  # without fused multiply-adds the routines round alike on every architecture
  '-frecursive',
  # Compiles each loop with and without its trace, which would else cost an ordinary call a seventh.
  '--param=max-unswitch-insns=300',
)
