!> SQMCOR and SQMCQ with their published arguments and domain faults, answered by the exact engine.
module corrdist_dropin
   use, intrinsic :: iso_c_binding, only: c_double, c_int
   use corrdist_exact, only: exact_r2, corrdist_cdf, corrdist_ppf, corrdist_ok
   use corrdist_legacy_support, only: dp, in_unit_interval
   use corrdist_sqmcor, only: valid_parameters, bad_parameter, bad_argument, gave_up
   implicit none(type, external)
   private
   public :: sqmcor, sqmcq

contains

   real(dp) function sqmcor(x, ip, n, rho2, ifault)
      real(dp), intent(in) :: x, rho2
      integer, intent(in) :: ip, n
      integer, intent(out) :: ifault

      sqmcor = answer(corrdist_cdf, x, ip, n, rho2, ifault)
   end function sqmcor

   real(dp) function sqmcq(cdf, ip, n, rho2, ifault)
      real(dp), intent(in) :: cdf, rho2
      integer, intent(in) :: ip, n
      integer, intent(out) :: ifault

      sqmcq = answer(corrdist_ppf, cdf, ip, n, rho2, ifault)
   end function sqmcq

   !> As published, a fault returns the first argument, and so do 0 and 1.
   real(dp) function answer(verb, first, ip, n, rho2, ifault)
      integer(c_int), intent(in) :: verb
      real(dp), intent(in) :: first, rho2
      integer, intent(in) :: ip, n
      integer, intent(out) :: ifault
      real(c_double) :: value
      integer(c_int) :: status

      answer = first
      ifault = bad_parameter
      if (.not. valid_parameters(ip, n, rho2)) return
      ifault = bad_argument
      if (.not. in_unit_interval(first)) return
      ifault = 0
      if (first <= 0 .or. first >= 1) return

      call exact_r2(verb, real(first, c_double), real(n, c_double), real(ip - 1, c_double), &
                    real(rho2, c_double), value, status)
      if (status == corrdist_ok) then
         answer = value
      else
         ifault = gave_up
      end if
   end function answer

end module corrdist_dropin
