!> First guesses for the inverse functions of R**2, from Barndorff-Nielsen's normal score r*.
module corrdist_r2_guess
   use corrdist_cases, only: cases
   use corrdist_elementary, only: exponential, expm1, logarithm, log1p
   use corrdist_lanes, only: wp, lanes, all_ended
   use corrdist_point, only: point, point_from_value, point_from_log_odds, last_log_odds
   use corrdist_r2_saddle, only: saddle, saddle_at, log_height
   implicit none(type, external)
   private
   public :: guess_log_odds, guess_effect, effect_at

   !> Below this x the quadrature would underflow, and the lower tail is a constant times x**(k/2).
   real(wp), parameter, public :: least_x = 1.0e-280_wp

   !> A Newton step from within this much of the wanted score ends about as close as r* is right.
   real(wp), parameter :: close_score = 0.1_wp
   !> The root finder takes over from wherever this many steps have led.
   integer, parameter :: max_steps = 30

contains

   !> The log odds of the x whose normal score is `score`.
   pure subroutine guess_log_odds(given, score, coordinate, s)
      type(cases), intent(in) :: given
      real(wp), intent(in) :: score(lanes)
      real(wp), intent(out) :: coordinate(lanes)
      type(saddle), intent(out) :: s  !< the last one tried
      real(wp), dimension(lanes) :: misfit, slope, live
      real(wp), dimension(lanes) :: n, k
      type(point) :: rho2
      integer :: step

      n = given%design(:, 1)
      k = given%design(:, 2)
      rho2 = point_from_value(0.0_wp, given%effect)
      coordinate = two_gammas(n, k, rho2, score)
      live = 1
      do step = 1, max_steps
         coordinate = min(max(coordinate, log(least_x)), last_log_odds)
         s = saddle_at(point_from_log_odds(0.0_wp, coordinate), n, k, rho2)
         call compare_score(s, rho2, score, misfit, slope)
         call advance(misfit, misfit/(s%b*s%odds*slope), log(least_x), coordinate, live)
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
      real(wp), dimension(lanes) :: misfit, slope, move, live
      real(wp), dimension(lanes) :: n, k
      type(point) :: rho2
      integer :: step

      n = given%design(:, 1)
      k = given%design(:, 2)
      coordinate = -logarithm(x%below*(n - 1)/(n - k - 1))  ! adjusted R**2
      live = 1
      do step = 1, max_steps
         coordinate = min(max(coordinate, 0.0_wp), last_log_odds)
         rho2 = effect_at(coordinate)
         s = saddle_at(x, n, k, rho2)
         call compare_score(s, rho2, score, misfit, slope)
         ! Upwards the score can grow like exp(coordinate/2), where Newton's step would overshoot.
         move = -misfit/((s%a + s%b)*slope)
         move = merge(2*log1p(abs(move)/2), move, move > 0)
         call advance(misfit, move, 0.0_wp, coordinate, live)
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

   !> Move the lanes that are live. A lane ends when it is close, or held at an end.
   pure subroutine advance(misfit, move, lowest, coordinate, live)
      real(wp), intent(in) :: misfit(lanes), move(lanes), lowest
      real(wp), intent(inout) :: coordinate(lanes), live(lanes)
      real(wp) :: next(lanes)

      next = min(max(coordinate + move, lowest), last_log_odds)
      next = merge(next, coordinate, live > 0)
      live = merge(live, 0.0_wp, abs(misfit) > close_score)
      live = merge(live, 0.0_wp, next /= coordinate)
      coordinate = next
   end subroutine advance

   !> score - r*, where r* = w + log(u/w)/w, and the part of dw that both coordinates share.
   pure subroutine compare_score(s, rho2, score, misfit, slope)
      type(saddle), intent(in) :: s
      type(point), intent(in) :: rho2
      real(wp), intent(in) :: score(lanes)
      real(wp), intent(out) :: misfit(lanes), slope(lanes)
      ! Nearer the centre than this, log(u/w)/w is rounding error, and the guess does without it.
      real(wp), parameter :: least_w = 1.0e-9_wp
      real(wp), dimension(lanes) :: w, spread, ratio

      w = sign(max(sqrt(-2*log_height(s, rho2)), least_w), s%offset)
      spread = sqrt(s%curvature)
      ratio = merge(s%offset*spread/w, 1.0_wp, abs(w) > least_w)
      misfit = score - w - logarithm(ratio)/w
      slope = ratio/spread
   end subroutine compare_score

   !> A rough log odds: x/(1 - x) is nearly a ratio of two gamma variables, and each takes a part of
   !> the score in proportion to the variance of its log.
   pure function two_gammas(n, k, rho2, score) result(coordinate)
      real(wp), intent(in) :: n(lanes), k(lanes), score(lanes)
      type(point), intent(in) :: rho2
      real(wp), dimension(lanes) :: coordinate, b, mean, top, bottom, unit, rising, falling

      b = (n - k - 1)/2
      mean = k/2 + b*rho2%value
      top = (k/2 + b*rho2%value*(1 + rho2%below))/mean**2
      bottom = 1/b
      unit = abs(score)/sqrt(top + bottom)
      rising = unit*merge(top, bottom, score > 0)
      falling = unit*merge(bottom, top, score > 0)
      coordinate = (1 + rising*(1 + rising/3))*(1 + falling*(1 + falling*(2.0_wp/3 + falling/3)))
      coordinate = logarithm(mean/(b*rho2%below)*merge(coordinate, 1/coordinate, score > 0)) &
                   + (bottom**2 - top**2)/(3*(top + bottom))  ! from the means to the median
   end function two_gammas

end module corrdist_r2_guess
