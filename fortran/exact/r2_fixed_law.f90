!> Every function of R**2 with fixed predictors, on one block. Its F statistic is a noncentral F
!> with dfn = k, dfd = n - k - 1 and nc = n rho2/(1 - rho2).
module corrdist_r2_fixed_law
   use corrdist_cases, only: cases
   use corrdist_codes, only: corrdist_ppf, corrdist_isf, corrdist_effect_from_cdf, &
                             corrdist_effect_from_sf
   use corrdist_lanes, only: wp, lanes, infinity
   use corrdist_law, only: law
   use corrdist_ncf_law, only: plan_ncf => plan, evaluate_ncf => evaluate, ncf_tail
   use corrdist_r2_guess, only: least_x
   use corrdist_r2_law, only: describe_r2, extend_below_least_x
   use corrdist_tail, only: tail, distribution_function, order_for
   implicit none(type, external)
   private
   public :: describe_r2_fixed

   integer, parameter :: n = 1, k = 2  !< their places in the design

contains

   pure subroutine describe_r2_fixed(r2)
      type(law), intent(out) :: r2

      call describe_r2(r2)
      r2%plan => plan
      r2%evaluate => evaluate
      r2%log_density_at_end => log_density_at_end
      r2%cumulants => null()
   end subroutine describe_r2_fixed

   pure subroutine plan(given, guess, work)
      type(cases), intent(in) :: given
      real(wp), intent(out) :: guess(lanes), work(lanes)

      call plan_ncf(as_f(given), guess, work)
   end subroutine plan

   pure subroutine evaluate(given, value)
      type(cases), intent(in) :: given
      real(wp), intent(out) :: value(lanes)
      type(cases) :: f
      type(tail) :: found

      f = as_f(given)
      select case (given%verb)
      case (corrdist_ppf, corrdist_isf)
         call evaluate_ncf(f, value)
         value = share_of_sum(f%design(:, 1)*value, f%design(:, 2))
      case (corrdist_effect_from_cdf, corrdist_effect_from_sf)
         call evaluate_ncf(f, value)
         value = share_of_sum(value, given%design(:, n))
      case default
         found = ncf_tail(f, order_for(given%verb))
         call extend_below_least_x(given%x, given%design(:, k), found)
         value = distribution_function(given%verb, found, given%x, 1 - given%x)
      end select
   end subroutine evaluate

   pure type(cases) function as_f(given) result(f)
      type(cases), intent(in) :: given

      f = given
      f%design(:, 1) = given%design(:, k)
      f%design(:, 2) = given%design(:, n) - given%design(:, k) - 1
      f%effect = given%design(:, n)*given%effect/(1 - given%effect)
      if (given%verb < corrdist_ppf) f%x = max(f%x, least_x)  ! F would lose digits to underflow
      f%x = max(f%x*f%design(:, 2)/((1 - f%x)*f%design(:, 1)), tiny(f%x)*epsilon(f%x))
   end function as_f

   !> part/(part + rest), where part may be infinite, rounded only once near 1.
   elemental real(wp) function share_of_sum(part, rest)
      real(wp), intent(in) :: part, rest

      share_of_sum = merge(1 - rest/(part + rest), part/(part + rest), part > rest)
   end function share_of_sum

   !> At an end the density goes as the distance to the power freedom/2 - 1.
   pure real(wp) function log_density_at_end(x, design, rho2) result(value)
      real(wp), intent(in) :: x, design(2), rho2
      real(wp) :: freedom, half_nc

      freedom = merge(design(k), design(n) - design(k) - 1, x == 0)
      half_nc = design(n)/2*rho2/(1 - rho2)
      if (freedom /= 2) then
         value = sign(infinity, 2 - freedom)
      else if (x == 1) then
         value = log(design(k)/2 + half_nc)
      else
         value = log((design(n) - 3)/2) - half_nc
      end if
   end function log_density_at_end

end module corrdist_r2_fixed_law
