!> The 95th percentile of R^2 from AS 261 and from the exact engine, and a tail of Pearson's r.
program quantiles
   use, intrinsic :: iso_fortran_env, only: dp => real64
   use corrdist_exact, only: exact_r2, exact_pearson, corrdist_ppf, corrdist_sf
   use corrdist_legacy, only: sqmcq
   implicit none(type, external)

   real(dp), parameter :: q(3) = 0.95_dp, k(3) = 3.0_dp, rho2(3) = 0.3_dp
   real(dp), parameter :: n(3) = [20.0_dp, 500.0_dp, 4.0_dp]  ! the last is too small for k = 3
   character(len=*), parameter :: line = "(a7, f16.12, i3)"
   real(dp) :: x(3), value
   integer :: statuses(3), status, i

   value = sqmcq(0.95_dp, 4, 20, 0.3_dp, status)
   print line, "sqmcq", value, status

   call exact_r2(corrdist_ppf, q, n, k, rho2, x, statuses)
   print line, ("r2", x(i), statuses(i), i=1, size(x))

   call exact_pearson(corrdist_sf, 0.0_dp, 11.0_dp, -0.5_dp, value, status)
   print line, "pearson", value, status
end program quantiles
