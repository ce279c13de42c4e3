kernel_sources += files('lanes.f90', 'coefficients.f90', 'elementary.f90')
