kernel_sources += files(
  'moment_coefficients.f90',
  'mean_and_variance.f90',
  'small_sample.f90',
  'cumulants.f90',
)
driver_sources += files('moment_batch.f90')
entry_sources += files('entries.c')
face_sources += files('moments.f90')
public_modules += 'corrdist_moments'
public_headers += files('../include/corrdist_moments.h')
