kernel_sources += files(
  'codes.f90',
  'point.f90',
  'tail.f90',
  'cases.f90',
  'law.f90',
  'roots.f90',
  'saddle.f90',
  'beta_fraction.f90',
  'step.f90',
  'light_nodes.f90',
  'contour.f90',
  'normal_score.f90',
  'r2_saddle.f90',
  'r2_guess.f90',
  'r2_law.f90',
  'ncf_saddle.f90',
  'ncf_law.f90',
  'r2_fixed_law.f90',
  'pearson_integral.f90',
  'pearson_law.f90',
  'laws.f90',
)
driver_sources += files('edges.f90', 'batch.f90')
entry_sources += files('entries.c')
face_sources += files('exact.f90')
public_modules += 'corrdist_exact'
