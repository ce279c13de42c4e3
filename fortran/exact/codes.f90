!> The numbers that name a law, a function and a status. laws.h and corrdist.h have the same ones.
module corrdist_codes
   use, intrinsic :: iso_c_binding, only: c_int
   implicit none(type, external)
   private

   integer(c_int), parameter, public :: r2_code = 0, pearson_code = 1, ncf_code = 2
   integer(c_int), parameter, public :: r2_fixed_code = 3

   integer(c_int), parameter, public :: corrdist_cdf = 0, corrdist_sf = 1, corrdist_pdf = 2
   integer(c_int), parameter, public :: corrdist_logcdf = 3, corrdist_logsf = 4, corrdist_logpdf = 5
   integer(c_int), parameter, public :: corrdist_ppf = 6, corrdist_isf = 7
   !> The population value at which an observed value has a given cdf, or a given sf.
   integer(c_int), parameter, public :: corrdist_effect_from_cdf = 8, corrdist_effect_from_sf = 9

   ! With any status but the first, the value is NaN.
   integer(c_int), parameter, public :: corrdist_ok = 0
   integer(c_int), parameter, public :: corrdist_nan_input = 1
   integer(c_int), parameter, public :: corrdist_domain_error = 2
   integer(c_int), parameter, public :: corrdist_not_converged = 3
   integer(c_int), parameter, public :: corrdist_bad_call = 4  !< no such function, or unequal sizes

end module corrdist_codes
