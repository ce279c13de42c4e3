engine_sources = files(
  'codes.f90',
  'point.f90',
  'tail.f90',
  'cases.f90',
  'roots.f90',
  'r2_saddle.f90',
  'r2_step.f90',
  'r2_contour.f90',
  'r2_guess.f90',
  'r2_law.f90',
  'pearson_integral.f90',
  'pearson_law.f90',
  'edges.f90',
  'batch.f90',
  'c_api.f90',
)
exact_sources = engine_sources + files('exact.f90')

# Never -ffast-math: the kernels rely on the order of their operations, and on NaN.
exact_fortran_args = meson.get_compiler('fortran').get_supported_arguments(
  '-frecursive',  # keeps large local arrays on the stack, where threads do not share them
  '-fno-trapping-math',  # lets merge vectorise
  '-fno-semantic-interposition',  # lets helpers inline under -fPIC
  '-finline-limit=1500',  # the elementary functions, into the loop over nodes
  # Fewer than the lanes. A loop that is unrolled before it is vectorised runs at half the speed,
  # and its lanes need not get the same instructions.
  '--param=max-completely-peel-times=8',
  '-fno-tree-loop-distribute-patterns',  # a block is too short for a call of memcpy to pay
  '-ffp-contract=off',  # equal bits in every lane by the rules of arithmetic alone
  '-Wno-compare-reals',
)
