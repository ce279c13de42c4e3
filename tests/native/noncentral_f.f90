!> The noncentral F with scalars, with arrays, and with an array of x at scalar parameters.
program noncentral_f
   use, intrinsic :: iso_fortran_env, only: dp => real64
   use corrdist_exact, only: exact_ncf, corrdist_cdf, corrdist_ppf, corrdist_effect_from_cdf
   implicit none(type, external)

   character(len=*), parameter :: line = "(a8, es26.17e3, i3)"
   real(dp) :: values(2)
   integer :: statuses(2), i

   call exact_ncf(corrdist_effect_from_cdf, 0.025_dp, 4.0_dp, 2.0_dp, 30.0_dp, values(1), &
                  statuses(1))
   print line, "limit", values(1), statuses(1)
   call exact_ncf(corrdist_cdf, [1.5_dp, 1.5_dp], [4.0_dp, 0.5_dp], [2.0_dp, 2.0_dp], &
                  [5.0_dp, 5.0_dp], values, statuses)
   print line, ("cdf", values(i), statuses(i), i=1, 2)
   call exact_ncf(corrdist_ppf, [0.25_dp, 1.0_dp], 2.0_dp, 4.0_dp, 0.0_dp, values, statuses)
   print line, ("ppf", values(i), statuses(i), i=1, 2)
   call exact_ncf(corrdist_ppf, [0.25_dp], 2.0_dp, 4.0_dp, 0.0_dp, values, statuses)
   print line, "unequal", values(1), statuses(1)
end program noncentral_f
