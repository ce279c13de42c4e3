!> A point of the support, held with its distances to both ends so that neither end loses digits.
module corrdist_point
   use corrdist_elementary, only: exponential, expm1, logarithm
   use corrdist_lanes, only: wp, lanes
   implicit none(type, external)
   private
   public :: point, point_from_value, point_from_log_odds, log_odds, moved

   !> The support is [bottom, 1], where bottom is 0 for R**2 and -1 for r.
   type :: point
      real(wp) :: value(lanes)
      real(wp) :: above(lanes)  !< value - bottom
      real(wp) :: below(lanes)  !< 1 - value
   end type point

   !> Past this log odds a value rounds to 1, and past its negative r rounds to -1.
   real(wp), parameter, public :: last_log_odds = 40

contains

   pure type(point) function point_from_value(bottom, value) result(here)
      real(wp), intent(in) :: bottom, value(lanes)

      here%value = value
      here%above = value - bottom
      here%below = 1 - value
   end function point_from_value

   pure type(point) function point_from_log_odds(bottom, coordinate) result(here)
      real(wp), intent(in) :: bottom, coordinate(lanes)
      real(wp) :: odds(lanes)

      odds = exponential(coordinate)
      here%below = (1 - bottom)/(1 + odds)
      here%above = odds*here%below
      if (bottom < 0) then
         here%value = expm1(coordinate)/(1 + odds)
      else
         here%value = here%above
      end if
      here%value = merge(1 - here%below, here%value, here%below < 0.5_wp)
      here%value = merge(bottom + here%above, here%value, here%above < 0.5_wp)
   end function point_from_log_odds

   !> logit(R**2), or 2 artanh(r).
   pure function log_odds(here) result(coordinate)
      type(point), intent(in) :: here
      real(wp) :: coordinate(lanes)

      coordinate = logarithm(here%above/here%below)
   end function log_odds

   !> The value a step further on in log odds. Adding the step to the log odds would round it away.
   pure function moved(bottom, here, step) result(value)
      real(wp), intent(in) :: bottom, step(lanes)
      type(point), intent(in) :: here
      real(wp), dimension(lanes) :: value, growth, share, move

      growth = min(step, last_log_odds)
      growth = expm1(growth)
      share = here%above/((1 - bottom) + here%above*growth)
      move = share*here%below*growth
      ! Near 1 and -1 the value is already rounded, so move the distance and round only once.
      value = merge(1 - (here%below - move), here%value + move, here%below < 0.5_wp)
      value = merge(bottom + (here%above + move), value, here%above < 0.5_wp)
      ! A long step down would cancel in that sum.
      if (count(step < -0.5_wp) > 0) then
         value = merge(bottom + (1 - bottom)*share*exponential(step), value, step < -0.5_wp)
      end if
      value = min(max(value, bottom), 1.0_wp)
   end function moved

end module corrdist_point
