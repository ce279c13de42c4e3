project(
  'corrdist',
  version: '0.1.0',
  license: 'MIT',
  meson_version: '>=1.3',
  default_options: ['buildtype=release'],
)

# Meson's own report of a missing compiler lists what it tried, not what to do about it.
foreach language, name : {'c': 'C', 'fortran': 'Fortran'}
  if not add_languages(language, native: false, required: false)
    error(f'''corrdist needs a @name@ compiler to build, and no working one was found.
Install gfortran and gcc, then try again:
  Debian, Ubuntu:  sudo apt-get install gfortran
  Fedora, RHEL:    sudo dnf install gcc-gfortran
  macOS:           brew install gcc
  conda:           conda install -c conda-forge c-compiler fortran-compiler
To use compilers that are not on PATH, set FC and CC.''')
  endif
endforeach

subdir('fortran')
if get_option('python')
  subdir('python')
endif
