!> Algorithm AS 260 (Ding & Bargmann, 1991): the distribution function of R**2.
! allow(implicit-external-procedures, old-style-array-literal)
module corrdist_sqmcor
   use corrdist_legacy_support, only: dp, is_finite, in_unit_interval, record
   use corrdist_alogam, only: alogam
   use corrdist_betain, only: betain
   implicit none
   private
   public :: sqmcor, sqmcor_fields, valid_parameters
   public :: not_converged, bad_parameter, bad_argument, gave_up

   !> The values of IFAULT, which AS 261 shares. The last is not in the published routines.
   integer, parameter :: not_converged = 1, bad_parameter = 2, bad_argument = 3, gave_up = 4

   !> An entry of the trace is (j, w_j, I_j, w_j I_j, the partial sum, the bound on the rest).
   integer, parameter :: sqmcor_fields = 6

   real(dp), parameter :: published_errmax = 1.0e-6_dp
   integer, parameter :: published_itrmax = 100

   !> A larger ITRMAX counts as this, so that a series that cannot converge still ends promptly.
   integer, parameter :: max_terms = 10000000

contains

   !> P(R**2 <= x) as the sum over j of w_j I_j: negative binomial weights w_j times incomplete beta
   !> ratios I_j = I_x(a + j, b). The result is the partial sum on fault 1, and x on other faults.
   function sqmcor(x, ip, n, rho2, ifault, errmax, itrmax, trace, entries, work) result(cdf)
      real(dp), intent(in) :: x
      integer, intent(in) :: ip  !< number of variables: the predictors AND the response
      integer, intent(in) :: n  !< sample size
      real(dp), intent(in) :: rho2  !< squared multiple correlation of the population
      !> 1 if the bound is above errmax after itrmax terms; 2 unless valid_parameters;
      !> 3 unless x is in [0, 1]; 4 if BETAIN gives up; otherwise 0
      integer, intent(out) :: ifault
      real(dp), intent(in), optional :: errmax  !< absolute bound on the terms left out (1e-6)
      integer, intent(in), optional :: itrmax  !< last j to try (100); never above max_terms
      real(dp), intent(inout), optional :: trace(:, :)  !< trace(:, j + 1) receives term j
      integer, intent(out), optional :: entries  !< number of terms, recorded or not
      integer, intent(out), optional :: work  !< the same, with BETAIN's terms added
      real(dp) :: cdf

      real(dp) :: tolerance, a, b, log_beta, ratio, drop, weight, weight_left, bound
      integer :: last, j, betain_terms, fault

      cdf = x
      if (present(entries)) entries = 0
      if (present(work)) work = 0
      ifault = bad_parameter
      if (.not. valid_parameters(ip, n, rho2, errmax, itrmax)) return
      ifault = bad_argument
      if (.not. in_unit_interval(x)) return
      ifault = 0
      if (x <= 0 .or. x >= 1) return

      tolerance = published_errmax
      if (present(errmax)) tolerance = errmax
      last = published_itrmax
      if (present(itrmax)) last = min(itrmax, max_terms)

      a = real(ip - 1, dp)/2
      b = real(n - ip, dp)/2
      log_beta = alogam(a, fault)
      log_beta = log_beta + alogam(b, fault)
      log_beta = log_beta - alogam(a + b, fault)

      ratio = betain(x, a, b, log_beta, fault, entries=betain_terms)
      if (present(work)) work = betain_terms
      if (fault /= 0) then
         ifault = gave_up
         return
      end if

      ! drop is I_j - I_(j+1). It starts in logarithms because B(a, b) itself may underflow.
      drop = exp(a*log(x) + b*log(1 - x) - log(a) - log_beta)
      weight = (1 - rho2)**(a + b)
      weight_left = 1
      cdf = 0
      j = 0
      do
         cdf = cdf + weight*ratio
         weight_left = weight_left - weight
         ! The ratios fall with j, so the rest is at most the next ratio times the weight left.
         bound = (ratio - drop)*weight_left
         if (present(trace)) then
            call record(trace, j + 1, (/real(j, dp), weight, ratio, weight*ratio, cdf, bound/))
         end if
         if (j == last .or. (j >= 1 .and. bound <= tolerance)) exit

         j = j + 1
         ratio = ratio - drop
         drop = drop*((a + b + (j - 1))*x/(a + j))
         weight = weight*((a + b + (j - 1))*rho2/j)
      end do

      if (.not. (bound <= tolerance)) ifault = not_converged
      if (present(entries)) entries = j + 1
      if (present(work)) work = work + j + 1
   end function sqmcor

   !> Whether 2 <= ip < n, rho2 is in [0, 1], errmax is finite and not negative, and itrmax >= 1.
   logical function valid_parameters(ip, n, rho2, errmax, itrmax) result(valid)
      integer, intent(in) :: ip, n
      real(dp), intent(in) :: rho2
      real(dp), intent(in), optional :: errmax
      integer, intent(in), optional :: itrmax

      valid = ip >= 2 .and. n > ip .and. in_unit_interval(rho2)
      if (present(errmax)) valid = valid .and. errmax >= 0 .and. is_finite(errmax)
      if (present(itrmax)) valid = valid .and. itrmax >= 1
   end function valid_parameters

end module corrdist_sqmcor
