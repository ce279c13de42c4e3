f77_sources = files('externals.f90')
