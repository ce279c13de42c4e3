driver_sources += files('table_layout.f90', 'table_build.f90', 'table_look_up.f90')
entry_sources += files('entries.c')
face_sources += files('tables.f90')
public_modules += 'corrdist_tables'
public_headers += files('../include/corrdist_tables.h')
