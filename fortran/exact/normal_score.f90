!> First guesses on the integrand of corrdist_saddle, from Barndorff-Nielsen's normal score r*.
module corrdist_normal_score
   use corrdist_elementary, only: logarithm, log1p
   use corrdist_lanes, only: wp, lanes
   use corrdist_saddle, only: saddle
   implicit none(type, external)
   private
   public :: step_in_log_odds, step_in_effect, log_ratio_of_gammas

   !> The root finder takes over from wherever this many steps have led.
   integer, parameter, public :: max_steps = 30
   !> A Newton step from within this much of the wanted score ends about as close as r* is right.
   real(wp), parameter :: close_score = 0.22_wp

contains

   !> A Newton step towards `score` in the log odds of x, given log M at the saddlepoint.
   pure subroutine step_in_log_odds(s, height, score, lowest, highest, coordinate, live)
      type(saddle), intent(in) :: s
      real(wp), intent(in) :: height(lanes), score(lanes), lowest, highest
      real(wp), intent(inout) :: coordinate(lanes), live(lanes)
      real(wp), dimension(lanes) :: misfit, slope

      call compare_score(s, height, score, misfit, slope)
      call advance(misfit, misfit/(s%b*s%odds*slope), lowest, highest, coordinate, live)
   end subroutine step_in_log_odds

   !> The same in a coordinate of the effect, from 0 up, along which log M grows by rate*(z - p)/p.
   pure subroutine step_in_effect(s, height, rate, score, highest, coordinate, live)
      type(saddle), intent(in) :: s
      real(wp), intent(in) :: height(lanes), rate(lanes), score(lanes), highest
      real(wp), intent(inout) :: coordinate(lanes), live(lanes)
      real(wp), dimension(lanes) :: misfit, slope, move

      call compare_score(s, height, score, misfit, slope)
      ! Upwards the score can grow like exp(coordinate/2), where Newton's step would overshoot.
      move = -misfit/(rate*slope)
      move = merge(2*log1p(abs(move)/2), move, move > 0)
      call advance(misfit, move, 0.0_wp, highest, coordinate, live)
   end subroutine step_in_effect

   !> Move the lanes that are live. A lane ends when it is close, or held at an end.
   pure subroutine advance(misfit, move, lowest, highest, coordinate, live)
      real(wp), intent(in) :: misfit(lanes), move(lanes), lowest, highest
      real(wp), intent(inout) :: coordinate(lanes), live(lanes)
      real(wp) :: next(lanes)

      next = min(max(coordinate + move, lowest), highest)
      next = merge(next, coordinate, live > 0)
      live = merge(live, 0.0_wp, abs(misfit) > close_score)
      live = merge(live, 0.0_wp, next /= coordinate)
      coordinate = next
   end subroutine advance

   !> score - r*, where r* = w + log(u/w)/w, and the part of dw that both coordinates share.
   pure subroutine compare_score(s, height, score, misfit, slope)
      type(saddle), intent(in) :: s
      real(wp), intent(in) :: height(lanes), score(lanes)
      real(wp), intent(out) :: misfit(lanes), slope(lanes)
      ! Nearer the centre than this, log(u/w)/w is rounding error, and the guess does without it.
      real(wp), parameter :: least_w = 1.0e-9_wp
      real(wp), dimension(lanes) :: w, spread, ratio

      w = sign(max(sqrt(-2*height), least_w), s%offset)
      spread = sqrt(s%curvature)
      ratio = merge(s%offset*spread/w, 1.0_wp, abs(w) > least_w)
      misfit = score - w - logarithm(ratio)/w
      slope = ratio/spread
   end subroutine compare_score

   !> Roughly the log of a ratio of two gamma variables at a normal score. `centre` is the ratio of
   !> their means, and `top` and `bottom` are their variances over their squared means. Each takes a
   !> part of the score in proportion to that.
   pure function log_ratio_of_gammas(centre, top, bottom, score) result(coordinate)
      real(wp), dimension(lanes), intent(in) :: centre, top, bottom, score
      real(wp), dimension(lanes) :: coordinate, unit, rising, falling

      unit = abs(score)/sqrt(top + bottom)
      rising = unit*merge(top, bottom, score > 0)
      falling = unit*merge(bottom, top, score > 0)
      coordinate = (1 + rising*(1 + rising/3))*(1 + falling*(1 + falling*(2.0_wp/3 + falling/3)))
      coordinate = logarithm(centre*merge(coordinate, 1/coordinate, score > 0)) &
                   + (bottom - top)/3  ! from the means to the median
   end function log_ratio_of_gammas

end module corrdist_normal_score
