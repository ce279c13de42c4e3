# One library for Python, C and Fortran callers. Each folder adds its files to these lists.
kernel_sources = []  # Fortran, compiled at every CPU level; a file follows those that it uses
driver_sources = []  # the same, for code that takes any law and so follows them all
entry_sources = []  # C, which runs a kernel through dispatch/dispatch.h
face_sources = []  # Fortran modules for callers, which call the entries and do no arithmetic
public_modules = []  # the names of those modules
public_headers = files('include/corrdist.h')

subdir('toolchain')
subdir('dispatch')
subdir('legacy')
subdir('special')
subdir('moments')
subdir('exact')
subdir('tables')
subdir('fits')

headers = include_directories('include', '.')
libm = cc.find_library('m', required: false)

legacy_part = static_library(
  'legacy',
  [environment_sources, legacy_sources],
  fortran_args: legacy_args,
)
parts = [
  legacy_part,
  static_library('entries', entry_sources, c_args: level_args, include_directories: headers),
]
foreach prefix, arguments : {'corrdist_': []} + higher_levels
  is_baseline = prefix == 'corrdist_'
  part = static_library(
    prefix + 'kernels',
    custom_target(
      output: prefix + 'kernels.f90',
      input: kernel_sources + driver_sources + (is_baseline ? face_sources : []),
      command: [join, '@OUTPUT@', prefix, '@INPUT@'],
    ),
    fortran_args: kernel_args + arguments,
  )
  parts += part
  if is_baseline
    baseline_part = part
  endif
endforeach

objects = []
foreach part : parts
  objects += part.extract_all_objects(recursive: false)
endforeach

if get_option('python')
  # The extension modules hold the library itself, so that a wheel needs no other file.
  corrdist_dep = declare_dependency(
    link_with: static_library('corrdist', objects: objects),
    include_directories: headers,
    dependencies: libm,
    # Each must call its own copy even under RTLD_GLOBAL.
    link_args: strict_link_args + runtime_args + cc.get_supported_link_arguments('-Wl,-Bsymbolic'),
  )
  subdir_done()
endif

subdir('f77')

libcorrdist = library(
  'corrdist',
  objects: objects + externals.extract_all_objects(recursive: false),
  dependencies: libm,
  link_args: fortran_link_args,
  link_language: 'fortran',
  version: meson.project_version(),
  install: true,
)

install_headers(public_headers)

# Meson has no rule for installing module files. gfortran's hold all that they use from other
# modules, so the private ones stay behind; flang's only refer to those.
legacy_modules = ['corrdist_legacy']
if is_flang
  public_modules += ['corrdist_codes', 'corrdist_lanes']
  foreach name : ['environment', 'legacy_support', 'alogam', 'betain', 'sqmcor', 'sqmcq']
    legacy_modules += 'corrdist_' + name
  endforeach
endif
foreach module : public_modules + legacy_modules
  part = module in legacy_modules ? legacy_part : baseline_part
  custom_target(
    output: module + '.mod',
    command: ['cp', part.full_path() + '.p' / module + '.mod', '@OUTPUT@'],
    input: part,
    install: true,
    install_dir: get_option('includedir') / 'corrdist',
  )
endforeach

pkgconfig = import('pkgconfig')
pkgconfig.generate(
  libcorrdist,
  description: 'Exact sampling distributions of the correlation coefficients R^2 and r',
  libraries_private: static_link_args + '-lm',
  subdirs: ['.', 'corrdist'],
)

foreach name, variant : f77_variants
  pkgconfig.generate(
    name: name,
    description: variant['description'],
    libraries: ['-L${libdir}', '-l' + name],
    requires: 'corrdist',
  )
endforeach
