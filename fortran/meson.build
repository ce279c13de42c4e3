subdir('legacy')
subdir('f77')
subdir('special')
subdir('exact')

if get_option('python')
  subdir_done()
endif

# As one file, the elementary functions inline into the kernels.
# A debug build keeps the files apart, so that its messages name them.
kernel_sources = special_sources + exact_sources
if not get_option('debug')
  kernel_sources = custom_target(
    output: 'whole_library.f90',
    input: kernel_sources,
    command: ['cat', '@INPUT@'],
    capture: true,
  )
endif

# The two parts need different floating-point flags, so each is compiled by itself.
parts = {
  'corrdist_legacy': static_library(
    'legacy',
    [legacy_sources, f77_sources],
    fortran_args: legacy_fortran_args,
  ),
  'corrdist_exact': static_library(
    'exact',
    kernel_sources,
    fortran_args: exact_fortran_args,
  ),
}

objects = []
foreach module, part : parts
  objects += part.extract_all_objects(recursive: false)
  # Meson has no rule for installing module files. gfortran's hold all that they use from other
  # modules, so the private ones stay behind.
  custom_target(
    output: module + '.mod',
    command: ['cp', part.full_path() + '.p' / module + '.mod', '@OUTPUT@'],
    input: part,
    install: true,
    install_dir: get_option('includedir') / 'corrdist',
  )
endforeach

libcorrdist = library(
  'corrdist',
  objects: objects,
  link_language: 'fortran',
  version: meson.project_version(),
  install: true,
)

install_headers('include/corrdist.h')

import('pkgconfig').generate(
  libcorrdist,
  description: 'Exact sampling distributions of the correlation coefficients R^2 and r',
  libraries_private: ['-lgfortran', '-lm'],
  subdirs: ['.', 'corrdist'],
)
