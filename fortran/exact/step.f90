!> The step of the midpoint rule on the path of corrdist_contour.
!>
!> Moving the path by d in theta bounds the rule's error by exp(-2 pi d/step) times M where the
!> moved path crosses the real axis. Any d gives a bound; the ones here are close to the best.
module corrdist_step
   use corrdist_beta_fraction, only: suits_fraction, fraction_effort
   use corrdist_elementary, only: log1p, rough_inverse, rough_inverse_root
   use corrdist_lanes, only: wp, lanes, pi, all_ended
   use corrdist_saddle, only: saddle
   implicit none(type, external)
   private
   public :: choose_step, effort

   !> The rule aims at a relative error of exp(-depth). That is about the rounding error of the sum;
   !> at a depth of 30 the accuracy contract fails.
   real(wp), parameter, public :: depth = 33

   ! A move stops short of a branch point by a margin, which widens where a weak effect makes the
   ! one at p = 0 act as an essential singularity. Fitted to the best d of random cases.
   real(wp), parameter :: margin = 1.16_wp, widening = 0.6_wp, most_widening = 2

contains

   pure subroutine choose_step(s, tangent, step, reach)
      type(saddle), intent(in) :: s
      real(wp), intent(in) :: tangent(lanes)  !< tan(theta) at the saddlepoint
      real(wp), intent(out) :: step(lanes)
      real(wp), intent(out) :: reach(lanes)  !< d on the side of the pole
      real(wp), dimension(lanes) :: gaussian, down, up, down_reach, up_reach

      call branch_points(s, gaussian, down, up)
      down = tangent*rough_inverse_root(gaussian + down)
      up = tangent*rough_inverse_root(gaussian + up)
      down_reach = rough_atan(down)
      up_reach = rough_atan(up)
      step = 2*pi*min(down_reach*rough_inverse(depth + rise(s, tangent, -down)), &
                      up_reach*rough_inverse(depth + rise(s, tangent, up)))
      reach = merge(up_reach, down_reach, s%offset > 0)
   end subroutine choose_step

   !> Shafer's bound for atan(t), within 0.3% of it up to t = 1 and up to 1.6% below it beyond.
   elemental real(wp) function rough_atan(t)
      real(wp), intent(in) :: t
      real(wp) :: square

      square = 25 + (80.0_wp/3)*t**2
      rough_atan = 8*t*rough_inverse(3 + square*rough_inverse_root(square))
   end function rough_atan

   !> From 0 to 1, for sorting. Where no root is sought, the continued fractions come first.
   pure function effort(s, seeks_root) result(share)
      type(saddle), intent(in) :: s
      logical, intent(in) :: seeks_root
      real(wp), parameter :: for_fractions = 0.25_wp
      real(wp), dimension(lanes) :: share, by_fraction

      by_fraction = 0
      if (.not. seeks_root) by_fraction = suits_fraction(s)
      share = 0
      if (.not. all_ended(1 - by_fraction)) share = max(quadrature_effort(s), 0.0_wp)
      share = for_fractions + (1 - for_fractions)*share
      if (all_ended(by_fraction)) return
      share = merge(for_fractions*fraction_effort(s), share, by_fraction > 0)
   end function effort

   !> Roughly 1 - 9/nodes. The branch points shorten the step, and a small n or a weak effect
   !> lengthens the path. The numbers are a least-squares fit to counts of nodes.
   pure function quadrature_effort(s) result(share)
      type(saddle), intent(in) :: s
      real(wp), dimension(lanes) :: share, gaussian, down, up, shortening, weak, short

      call branch_points(s, gaussian, down, up)
      shortening = rough_inverse_root(1 + max(down, up)*rough_inverse(gaussian))
      weak = rough_inverse(1 + gaussian)
      short = rough_inverse(s%a + s%b + 4)
      share = weak*(0.52_wp*weak + 1.36_wp*short) + 3.7_wp*short*s%p &
              + s%share_rest*(0.18_wp*s%share_rest - 0.42_wp*s%a*rough_inverse(s%curvature))
      share = 0.97_wp + shortening*(share + 0.294_wp*shortening - 1.24_wp)
   end function quadrature_effort

   !> If M were Gaussian, the best move would be 1/sqrt(gaussian) of the way to p = 0. The branch
   !> points add `down` and `up` under that root.
   pure subroutine branch_points(s, gaussian, down, up)
      type(saddle), intent(in) :: s
      real(wp), dimension(lanes), intent(out) :: gaussian, down, up

      gaussian = s%curvature*(2/depth)
      down = margin + min(widening*(s%b*s%share*s%share_rest**2 + s%exponent), most_widening)
      up = margin*s%odds**2
   end subroutine branch_points

   !> The growth of log M when theta moves from the saddlepoint by atan(move).
   pure function rise(s, tangent, move) result(growth)
      type(saddle), intent(in) :: s
      real(wp), intent(in) :: tangent(lanes), move(lanes)
      real(wp), dimension(lanes) :: growth, v, ratio

      v = move*(2*tangent + move*(1 - s%odds))/(s%odds*(1 + move**2))  ! the relative change in p
      ratio = v/(s%b*(1 + v)*(1 - s%odds*v))
      growth = s%b*(log1p(ratio*(s%a + s%exponent + s%b*s%odds*v)) &
                    - s%exponent*ratio*(1 - s%odds*v)) - s%a*log1p(v)
      ! The factors beside M, 1/(z - p) and 1/(1 - p), can grow near a branch point too.
      growth = growth + 2*merge(s%odds*v, -v, v > 0)
   end function rise

end module corrdist_step
