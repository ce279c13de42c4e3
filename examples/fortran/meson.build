project('quantiles', 'fortran')

executable('quantiles', 'quantiles.f90', dependencies: dependency('corrdist'))
