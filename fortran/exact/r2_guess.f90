!> First guesses for the inverse functions of R**2.
module corrdist_r2_guess
   use corrdist_cases, only: cases
   use corrdist_elementary, only: exponential, expm1, logarithm, rough_inverse
   use corrdist_lanes, only: wp, lanes, all_ended
   use corrdist_normal_score, only: step_in_log_odds, step_in_effect, log_ratio_of_gammas, max_steps
   use corrdist_point, only: point, point_from_value, point_from_log_odds, last_log_odds
   use corrdist_r2_saddle, only: find_saddle, log_height
   use corrdist_saddle, only: saddle
   implicit none(type, external)
   private
   public :: guess_log_odds, guess_effect, effect_at

   !> Below this x the quadrature would underflow, and the lower tail is a constant times x**(k/2).
   real(wp), parameter, public :: least_x = 1.0e-280_wp

contains

   !> The log odds of the x whose normal score is `score`.
   pure subroutine guess_log_odds(given, score, coordinate, s)
      type(cases), intent(in) :: given
      real(wp), intent(in) :: score(lanes)
      real(wp), intent(out) :: coordinate(lanes)
      type(saddle), intent(out) :: s  !< the last one tried
      real(wp), dimension(lanes) :: n, k, b, mean, top, bottom, live
      type(point) :: rho2
      integer :: step

      n = given%design(:, 1)
      k = given%design(:, 2)
      rho2 = point_from_value(0.0_wp, given%effect)
      b = (n - k - 1)/2
      mean = k/2 + b*rho2%value
      top = (k/2 + b*rho2%value*(1 + rho2%below))*rough_inverse(mean**2)
      bottom = rough_inverse(b)
      coordinate = log_ratio_of_gammas(mean/(b*rho2%below), top, bottom, score)
      live = 1
      do step = 1, max_steps
         coordinate = min(max(coordinate, log(least_x)), last_log_odds)
         call find_saddle(point_from_log_odds(0.0_wp, coordinate), n, k, rho2, s)
         call step_in_log_odds(s, log_height(s, rho2), score, log(least_x), last_log_odds, &
                               coordinate, live)
         if (all_ended(live)) exit
      end do
   end subroutine guess_log_odds

   !> The coordinate -log(1 - rho2) at which the observed x has the normal score `score`.
   pure subroutine guess_effect(given, x, score, coordinate, s)
      type(cases), intent(in) :: given
      type(point), intent(in) :: x
      real(wp), intent(in) :: score(lanes)
      real(wp), intent(out) :: coordinate(lanes)
      type(saddle), intent(out) :: s  !< the last one tried
      real(wp), dimension(lanes) :: n, k, live
      type(point) :: rho2
      integer :: step

      n = given%design(:, 1)
      k = given%design(:, 2)
      coordinate = -logarithm(x%below*(n - 1)/(n - k - 1))  ! adjusted R**2
      live = 1
      do step = 1, max_steps
         coordinate = min(max(coordinate, 0.0_wp), last_log_odds)
         rho2 = effect_at(coordinate)
         call find_saddle(x, n, k, rho2, s)
         call step_in_effect(s, log_height(s, rho2), s%a + s%b, score, last_log_odds, coordinate, &
                             live)
         if (all_ended(live)) exit
      end do
   end subroutine guess_effect

   !> The rho2 with -log(1 - rho2) = coordinate. Unlike log odds, this reaches rho2 = 0.
   pure type(point) function effect_at(coordinate) result(rho2)
      real(wp), intent(in) :: coordinate(lanes)

      rho2%value = -expm1(-coordinate)
      rho2%above = rho2%value
      rho2%below = exponential(-coordinate)
   end function effect_at

end module corrdist_r2_guess
