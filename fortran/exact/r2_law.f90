!> Every function of R**2, on one block.
module corrdist_r2_law
   use corrdist_cases, only: cases, wanted_score
   use corrdist_codes, only: corrdist_ppf, corrdist_isf, corrdist_effect_from_cdf, &
                             corrdist_effect_from_sf
   use corrdist_contour, only: tail_in_log_odds, tail_in_effect
   use corrdist_cumulants, only: r2_cumulants
   use corrdist_elementary, only: expm1, logarithm, log1p
   use corrdist_lanes, only: wp, lanes, infinity
   use corrdist_law, only: law, interval, nearly_one
   use corrdist_point, only: point, point_from_value, point_from_log_odds, moved, last_log_odds
   use corrdist_r2_guess, only: guess_log_odds, guess_effect, effect_at, least_x
   use corrdist_r2_saddle, only: find_saddle, log_height
   use corrdist_roots, only: find_root
   use corrdist_saddle, only: saddle
   use corrdist_step, only: effort
   use corrdist_tail, only: tail, distribution_function, order_for, full_order
   implicit none(type, external)
   private
   public :: describe_r2, extend_below_least_x

   real(wp), parameter :: bottom = 0
   integer, parameter :: n = 1, k = 2  !< their places in the design

contains

   pure subroutine describe_r2(r2)
      type(law), intent(out) :: r2

      r2%support = interval(bottom, 1)
      r2%effects = interval(0, 1)
      r2%regular_effects = interval(0, nearly_one)
      ! The method has no upper limits of its own, but these are what is tested.
      r2%design(n) = interval(3, 1.0e12_wp)
      r2%design(k) = interval(1, 1.0e9_wp)
      r2%least_gap = 2
      r2%easy_design = [1000, 1]
      r2%plan => plan
      r2%evaluate => evaluate
      r2%log_density_at_end => log_density_at_end
      r2%cumulants => cumulants
   end subroutine describe_r2

   pure subroutine plan(given, guess, work)
      type(cases), intent(in) :: given
      real(wp), intent(out) :: guess(lanes), work(lanes)
      type(saddle) :: s

      select case (given%verb)
      case (corrdist_ppf, corrdist_isf)
         call guess_log_odds(given, wanted_score(given), guess, s)
      case (corrdist_effect_from_cdf, corrdist_effect_from_sf)
         call guess_effect(given, observed(given%x), -wanted_score(given), guess, s)
      case default
         guess = 0
         call find_saddle(observed(given%x), given%design(:, n), given%design(:, k), &
                          point_from_value(bottom, given%effect), s)
      end select
      work = effort(s, seeks_root=given%verb >= corrdist_ppf)
   end subroutine plan

   pure subroutine evaluate(given, value)
      type(cases), intent(in) :: given
      real(wp), intent(out) :: value(lanes)
      real(wp), dimension(lanes) :: coordinate, step
      type(point) :: rho2

      select case (given%verb)
      case (corrdist_ppf, corrdist_isf)
         call find_root(tail_by_log_odds, given, log(least_x), last_log_odds, coordinate, step)
         value = moved(bottom, point_from_log_odds(bottom, coordinate), step)
      case (corrdist_effect_from_cdf, corrdist_effect_from_sf)
         call find_root(tail_by_effect, given, 0.0_wp, last_log_odds, coordinate, step)
         rho2 = effect_at(coordinate)
         value = min(max(rho2%value - rho2%below*expm1(-step), 0.0_wp), 1.0_wp)
      case default
         value = at_value(given)
         return
      end select
      value = merge(value, step, step == step)
   end subroutine evaluate

   !> At an end the density goes as the distance to the power freedom/2 - 1.
   pure real(wp) function log_density_at_end(x, design, rho2) result(value)
      real(wp), intent(in) :: x, design(2), rho2
      real(wp) :: freedom, block(lanes)

      freedom = merge(design(k), design(n) - design(k) - 1, x == 0)
      if (freedom /= 2) then
         value = sign(infinity, 2 - freedom)
      else if (x == 1) then
         value = log((design(k)/2 + rho2)/(1 - rho2))
      else
         block = -rho2
         block = log1p(block)
         value = log((design(n) - 3)/2) + (design(n) - 1)/2*block(1)
      end if
   end function log_density_at_end

   pure subroutine cumulants(higher, design, rho2, kappa)
      logical, intent(in) :: higher
      real(wp), intent(in) :: design(lanes, 2), rho2(lanes)
      real(wp), intent(out) :: kappa(lanes, 4)

      kappa = r2_cumulants(higher, design(:, n), design(:, k), rho2)
   end subroutine cumulants

   pure function at_value(given) result(value)
      type(cases), intent(in) :: given
      real(wp) :: value(lanes)
      type(tail) :: found

      call r2_tail(given, observed(given%x), order_for(given%verb), found)
      call extend_below_least_x(given%x, given%design(:, k), found)
      value = distribution_function(given%verb, found, given%x, 1 - given%x)
   end function at_value

   pure type(point) function observed(value) result(x)
      real(wp), intent(in) :: value(lanes)
      real(wp) :: raised(lanes)

      raised = max(value, least_x)
      x = point_from_value(bottom, raised)
   end function observed

   pure subroutine tail_by_log_odds(given, coordinate, found)
      type(cases), intent(in) :: given
      real(wp), intent(in) :: coordinate(lanes)
      type(tail), intent(out) :: found

      call r2_tail(given, point_from_log_odds(bottom, coordinate), full_order, found)
   end subroutine tail_by_log_odds

   pure subroutine r2_tail(given, x, order, found)
      type(cases), intent(in) :: given
      type(point), intent(in) :: x
      integer, intent(in) :: order
      type(tail), intent(out) :: found
      type(point) :: rho2
      type(saddle) :: s

      rho2 = point_from_value(bottom, given%effect)
      call find_saddle(x, given%design(:, n), given%design(:, k), rho2, s)
      call tail_in_log_odds(s, log_height(s, rho2), order, found)
   end subroutine r2_tail

   pure subroutine tail_by_effect(given, coordinate, found)
      type(cases), intent(in) :: given
      real(wp), intent(in) :: coordinate(lanes)
      type(tail), intent(out) :: found
      type(point) :: rho2
      type(saddle) :: s

      ! Multiplying 1/(1 - rho2) by 1 + h multiplies M by (1 - h (z - p)/p)**(-a - b).
      rho2 = effect_at(coordinate)
      call find_saddle(observed(given%x), given%design(:, n), given%design(:, k), rho2, s)
      call tail_in_effect(s, log_height(s, rho2), s%a + s%b, 1/(s%a + s%b), found)
      call extend_below_least_x(given%x, given%design(:, k), found)
   end subroutine tail_by_effect

   !> Carry a tail that was found at observed(x) on to x itself.
   pure subroutine extend_below_least_x(x, predictors, found)
      real(wp), intent(in) :: x(lanes), predictors(lanes)
      type(tail), intent(inout) :: found

      if (count(x < least_x) == 0) return
      found%log_scale = found%log_scale + predictors/2*logarithm(min(x, least_x)/least_x)
   end subroutine extend_below_least_x

end module corrdist_r2_law
