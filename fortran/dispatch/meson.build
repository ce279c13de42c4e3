entry_sources += files('guard.c', 'levels.c')
environment_sources = files('environment.f90')
