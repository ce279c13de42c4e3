kernel_sources += files('jackknife.f90', 'autocorrelation.f90', 'projection.f90')
entry_sources += files('entries.c')
