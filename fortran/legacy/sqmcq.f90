!> Algorithm AS 261 (Ding & Bargmann, 1991): quantiles of R**2.
! allow(implicit-external-procedures, old-style-array-literal)
module corrdist_sqmcq
   use corrdist_legacy_support, only: dp, is_finite, in_unit_interval, record
   use corrdist_sqmcor, only: sqmcor, valid_parameters, &
                              not_converged, bad_parameter, bad_argument, gave_up
   implicit none
   private
   public :: sqmcq, sqmcq_fields

   !> An entry of the trace is (step, x_a, f_a, x_b, f_b, x, f(x), rule): the older and the newer
   !> point as the step found them, the point that it tried, and what followed from that.
   integer, parameter :: sqmcq_fields = 8
   integer, parameter :: halve = 0, replace = 1, small_residual = 2, small_step = 3
   integer, parameter :: sqmcor_fault = 4

   real(dp), parameter :: published_eps = 1.0e-6_dp

   !> Ordinary input takes tens of steps, and a CDF of 1e-300 about a thousand.
   integer, parameter :: max_steps = 100000
   !> A cap on the terms of all steps together, since each step may itself be slow.
   integer, parameter :: max_work = 200000000

contains

   !> The root of f(x) = SQMCOR(x) - cdf by the Illinois method, or cdf on a fault.
   function sqmcq(cdf, ip, n, rho2, ifault, eps, errmax, itrmax, trace, entries, work) &
      result(quantile)
      real(dp), intent(in) :: cdf  !< probability below the quantile
      integer, intent(in) :: ip  !< number of variables: the predictors AND the response
      integer, intent(in) :: n  !< sample size
      real(dp), intent(in) :: rho2  !< squared multiple correlation of the population
      !> 1 or 2 as in SQMCOR, and 2 unless eps is finite and not negative; 3 unless cdf is in
      !> [0, 1]; 4 if BETAIN gives up or a cap is reached; otherwise 0
      integer, intent(out) :: ifault
      real(dp), intent(in), optional :: eps  !< relative tolerance on f and on the step (1e-6)
      real(dp), intent(in), optional :: errmax  !< passed to SQMCOR
      integer, intent(in), optional :: itrmax  !< passed to SQMCOR
      real(dp), intent(inout), optional :: trace(:, :)  !< trace(:, step) receives each step
      integer, intent(out), optional :: entries  !< number of steps, recorded or not
      integer, intent(out), optional :: work  !< number of series terms in all steps
      real(dp) :: quantile

      real(dp) :: tolerance, xa, fa, xb, fb, delta, x, fx
      integer :: step, rule, fault, terms, all_terms

      tolerance = published_eps
      if (present(eps)) tolerance = eps

      quantile = cdf
      if (present(entries)) entries = 0
      if (present(work)) work = 0
      ifault = bad_parameter
      if (.not. valid_parameters(ip, n, rho2, errmax, itrmax)) return
      if (.not. (tolerance >= 0 .and. is_finite(tolerance))) return
      ifault = bad_argument
      if (.not. in_unit_interval(cdf)) return
      ifault = 0
      if (cdf <= 0 .or. cdf >= 1) return

      ! The older point a and the newer point b always bracket the root.
      xa = 1
      fa = 1 - cdf
      xb = 0
      fb = -cdf
      all_terms = 0
      do step = 1, max_steps
         delta = (xb - xa)*(fb/(fb - fa))  ! in this order a tiny fb cannot underflow it
         x = min(max(xb - delta, 0.0_dp), 1.0_dp)  ! rounding can carry x just past an end
         fx = sqmcor(x, ip, n, rho2, fault, errmax, itrmax, work=terms) - cdf
         all_terms = all_terms + terms

         if (fault /= 0) then
            rule = sqmcor_fault
         else if (abs(fx) <= tolerance*cdf) then
            rule = small_residual
         else if (abs(delta) <= tolerance*x) then
            rule = small_step
         else if ((fx > 0) .eqv. (fb > 0)) then  ! signs, because the product may underflow
            rule = halve
         else
            rule = replace
         end if

         if (present(trace)) then
            call record(trace, step, (/real(step, dp), xa, fa, xb, fb, x, fx, real(rule, dp)/))
         end if
         if (present(entries)) entries = step
         if (present(work)) work = all_terms

         select case (rule)
         case (halve)
            ! Plain false position would now creep up on the root from one side.
            fa = fa/2
         case (replace)
            xa = xb
            fa = fb
         case (sqmcor_fault)
            ifault = merge(not_converged, gave_up, fault == not_converged)
            return
         case default
            quantile = x
            return
         end select
         xb = x
         fb = fx
         if (all_terms > max_work) exit
      end do
      ifault = gave_up
   end function sqmcq

end module corrdist_sqmcq
