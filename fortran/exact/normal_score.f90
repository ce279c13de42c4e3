!> First guesses on the integrand of corrdist_saddle, from Barndorff-Nielsen's normal score r*.
module corrdist_normal_score
   use corrdist_elementary, only: logarithm, log1p, rough_inverse, rough_inverse_root
   use corrdist_lanes, only: wp, lanes
   use corrdist_saddle, only: saddle
   implicit none(type, external)
   private
   public :: step_in_log_odds, step_in_effect, log_ratio_of_gammas

   !> The root finder takes over from wherever this many steps have led.
   integer, parameter, public :: max_steps = 30
   !> A Newton step ends about as close as r* is right if it starts within the first of these from
   !> the wanted score, and is no longer than the second.
   real(wp), parameter :: close_score = 0.3_wp, short_move = 0.15_wp

contains

   !> A Newton step towards `score` in the log odds of x, given log M at the saddlepoint.
   pure subroutine step_in_log_odds(s, height, score, lowest, highest, coordinate, live)
      type(saddle), intent(in) :: s
      real(wp), intent(in) :: height(lanes), score(lanes), lowest, highest
      real(wp), intent(inout) :: coordinate(lanes), live(lanes)
      real(wp), dimension(lanes) :: misfit, slope, move

      call compare_score(s, height, score, misfit, slope)
      move = misfit*rough_inverse(s%b*s%odds*slope)
      call advance(misfit, move, lowest, highest, coordinate, live)
   end subroutine step_in_log_odds

   !> The same in a coordinate of the effect, from 0 up, along which log M grows by rate*(z - p)/p.
   pure subroutine step_in_effect(s, height, rate, score, highest, coordinate, live)
      type(saddle), intent(in) :: s
      real(wp), intent(in) :: height(lanes), rate(lanes), score(lanes), highest
      real(wp), intent(inout) :: coordinate(lanes), live(lanes)
      real(wp), dimension(lanes) :: misfit, slope, move

      call compare_score(s, height, score, misfit, slope)
      ! Upwards the score can grow like exp(coordinate/2), where Newton's step would overshoot.
      move = -misfit*rough_inverse(rate*slope)
      move = merge(2*log1p(abs(move)/2), move, move > 0)
      call advance(misfit, move, 0.0_wp, highest, coordinate, live)
   end subroutine step_in_effect

   !> Move the lanes that are live. A lane ends when it is close, or held at an end.
   pure subroutine advance(misfit, move, lowest, highest, coordinate, live)
      real(wp), intent(in) :: misfit(lanes), move(lanes), lowest, highest
      real(wp), intent(inout) :: coordinate(lanes), live(lanes)
      real(wp) :: next(lanes), excess(lanes)

      next = min(max(coordinate + move, lowest), highest)
      next = merge(next, coordinate, live > 0)
      excess = max(abs(misfit) - close_score, abs(move) - short_move)
      live = merge(live, 0.0_wp, excess > 0)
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
      real(wp), dimension(lanes) :: w, per_w, ratio, width

      w = sign(max(sqrt(-2*height), least_w), s%offset)
      per_w = 1/w
      ratio = merge(s%offset*sqrt(s%curvature)*per_w, 1.0_wp, abs(w) > least_w)
      width = rough_inverse_root(s%curvature)
      misfit = score - w - logarithm(ratio)*per_w + score_error(s, w, width)
      slope = ratio*width
   end subroutine compare_score

   !> What r* is too large by: up to 0.04 with one or two predictors and few observations, which
   !> would cost a second quadrature. It is a least-squares fit to exact quantiles of R**2, in terms
   !> that vanish in far tails and as the curvature, 1/width**2, grows.
   pure function score_error(s, w, width) result(error)
      type(saddle), intent(in) :: s
      real(wp), intent(in) :: w(lanes), width(lanes)
      real(wp), dimension(lanes) :: error, central, of_effect

      central = rough_inverse(1 + w**2/8)
      of_effect = (s%b*s%share*(1 + s%share_rest) + 2*s%exponent)*width**2  ! its share of curvature
      error = width*(width*(0.0177_wp*width - 0.0246_wp*central) - 0.0535_wp*w*central*s%p)
      error = (error - of_effect**2*(0.126_wp*of_effect + s%p))*(central*width**3)
   end function score_error

   !> Roughly the log of a ratio of two gamma variables at a normal score. `centre` is the ratio of
   !> their means, and `top` and `bottom` are their variances over their squared means. Each takes a
   !> part of the score in proportion to that. The constants are fitted to quantiles of R**2.
   pure function log_ratio_of_gammas(centre, top, bottom, score) result(coordinate)
      real(wp), dimension(lanes), intent(in) :: centre, top, bottom, score
      real(wp), dimension(lanes) :: coordinate, unit, rising, falling

      unit = abs(score)*rough_inverse_root(top + bottom)
      rising = unit*merge(top, bottom, score > 0)
      falling = unit*merge(bottom, top, score > 0)
      coordinate = (1 + rising*(1 + rising*(1/3.0_wp))) &
                   *(1 + falling*(1 + falling*(0.93_wp + 1.3_wp*falling**2)))
      coordinate = logarithm(centre*merge(coordinate, 1/coordinate, score > 0)) &
                   + 0.31_wp*(bottom - top)  ! from the means to the median
   end function log_ratio_of_gammas

end module corrdist_normal_score
