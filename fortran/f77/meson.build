# The published routines as external functions, which a Fortran 77 program calls without a module.
# Each has a file to itself, so that a program with its own ALOGAM or BETAIN links statically.
f77_sources = files('alogam.F90', 'betain.F90', 'sqmcor.F90', 'sqmcq.F90')

externals = static_library(
  'externals',
  f77_sources,
  fortran_args: legacy_args,
  link_with: legacy_part,
)

f77_variants = {
  'corrdist-single': {
    'description': 'ALOGAM, BETAIN, SQMCOR and SQMCQ for a program that declares them REAL',
    'macros': ['-DCORRDIST_SINGLE'],
  },
  'corrdist-dropin': {
    'description': 'SQMCOR and SQMCQ answered by the exact engine',
    'macros': ['-DCORRDIST_DROPIN'],
  },
  'corrdist-dropin-single': {
    'description': 'SQMCOR and SQMCQ answered by the exact engine, for a program that declares them REAL',
    'macros': ['-DCORRDIST_DROPIN', '-DCORRDIST_SINGLE'],
  },
}

# Always archives: their functions go into the program, where libcorrdist's of the same names cannot
# take their place, whatever the system's loader prefers.
foreach name, variant : f77_variants
  compiled = static_library(
    name + '-objects',
    f77_sources + ('-DCORRDIST_DROPIN' in variant['macros'] ? files('dropin.f90') : []),
    fortran_args: legacy_args + variant['macros'],
    link_with: [legacy_part, baseline_part],  # for their module files
  )
  static_library(name, objects: compiled.extract_all_objects(recursive: false), install: true)
endforeach
