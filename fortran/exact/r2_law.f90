!> Every function of R**2, on one block.
module corrdist_r2_law
   use corrdist_cases, only: cases, smaller_tail
   use corrdist_codes, only: corrdist_pdf, corrdist_logpdf, corrdist_ppf, corrdist_isf, &
                             corrdist_effect_from_cdf, corrdist_effect_from_sf
   use corrdist_elementary, only: expm1, logarithm, rough_normal_score
   use corrdist_lanes, only: wp, lanes
   use corrdist_point, only: point, point_from_value, point_from_log_odds, moved, last_log_odds
   use corrdist_r2_contour, only: r2_tail, r2_tail_in_effect
   use corrdist_r2_guess, only: guess_log_odds, guess_effect, effect_at, least_x
   use corrdist_r2_saddle, only: saddle, saddle_at
   use corrdist_r2_step, only: effort
   use corrdist_roots, only: find_root
   use corrdist_tail, only: tail, distribution_function, full_order
   implicit none(type, external)
   private
   public :: r2_plan, r2_block

   real(wp), parameter :: bottom = 0

contains

   !> The first guess of an inverse function, and the effort that an element is likely to need.
   pure subroutine r2_plan(given, guess, work)
      type(cases), intent(in) :: given
      real(wp), intent(out) :: guess(lanes), work(lanes)
      real(wp), dimension(lanes) :: side, log_tail
      type(saddle) :: s

      select case (given%verb)
      case (corrdist_ppf, corrdist_isf)
         call smaller_tail(given, side, log_tail)
         call guess_log_odds(given, side*rough_normal_score(log_tail), guess, s)
      case (corrdist_effect_from_cdf, corrdist_effect_from_sf)
         call smaller_tail(given, side, log_tail)
         call guess_effect(given, observed(given%last), -side*rough_normal_score(log_tail), &
                           guess, s)
      case default
         guess = 0
         s = saddle_at(observed(given%first), given%n, given%k, &
                       point_from_value(bottom, given%last))
      end select
      work = effort(s)
   end subroutine r2_plan

   pure function r2_block(given) result(value)
      type(cases), intent(in) :: given
      real(wp), dimension(lanes) :: value, coordinate, step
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
   end function r2_block

   pure function at_value(given) result(value)
      type(cases), intent(in) :: given
      real(wp) :: value(lanes)
      type(tail) :: found
      integer :: order

      order = merge(1, 0, given%verb == corrdist_pdf .or. given%verb == corrdist_logpdf)
      found = r2_tail(observed(given%first), given%n, given%k, &
                      point_from_value(bottom, given%last), order)
      call extend_below_least_x(given%first, given%k, found)
      value = distribution_function(given%verb, found, point_from_value(bottom, given%first))
   end function at_value

   pure type(point) function observed(value) result(x)
      real(wp), intent(in) :: value(lanes)
      real(wp) :: raised(lanes)

      raised = max(value, least_x)
      x = point_from_value(bottom, raised)
   end function observed

   pure type(tail) function tail_by_log_odds(given, coordinate) result(found)
      type(cases), intent(in) :: given
      real(wp), intent(in) :: coordinate(lanes)

      found = r2_tail(point_from_log_odds(bottom, coordinate), given%n, given%k, &
                      point_from_value(bottom, given%last), full_order)
   end function tail_by_log_odds

   pure type(tail) function tail_by_effect(given, coordinate) result(found)
      type(cases), intent(in) :: given
      real(wp), intent(in) :: coordinate(lanes)

      found = r2_tail_in_effect(observed(given%last), given%n, given%k, effect_at(coordinate))
      call extend_below_least_x(given%last, given%k, found)
   end function tail_by_effect

   !> Carry a tail that was found at observed(x) on to x itself.
   pure subroutine extend_below_least_x(x, k, found)
      real(wp), intent(in) :: x(lanes), k(lanes)
      type(tail), intent(inout) :: found

      if (count(x < least_x) == 0) return
      found%log_scale = found%log_scale + k/2*logarithm(min(x, least_x)/least_x)
   end subroutine extend_below_least_x

end module corrdist_r2_law
