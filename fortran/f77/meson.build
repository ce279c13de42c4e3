externals = static_library('externals', 'externals.f90', fortran_args: legacy_args, link_with: legacy_part)
