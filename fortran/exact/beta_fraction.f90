!> Without an effect, the tail of corrdist_saddle is that of a beta law at z. Unless both shapes are
!> large, a continued fraction gives it for a tenth of the work of the quadrature.
!>
!> The fraction is that of DiDonato and Morris (1992, ACM TOMS 18, 360). Its terms take
!> lambda = a - (a + b) z from the saddlepoint, so they do not cancel when one shape is huge.
module corrdist_beta_fraction
   use corrdist_elementary, only: stirling_error
   use corrdist_lanes, only: wp, lanes, pi, not_a_number, all_ended
   use corrdist_saddle, only: saddle
   use corrdist_tail, only: tail
   implicit none(type, external)
   private
   public :: suits_fraction, fraction_effort, tail_by_fraction

   !> Of the smaller shape. The number of terms near the centre grows with it.
   real(wp), parameter :: greatest_shape = 500
   !> At this cap the result is NaN.
   integer, parameter :: max_terms = 500

contains

   !> 1 or 0.
   pure function suits_fraction(s) result(suits)
      type(saddle), intent(in) :: s
      real(wp) :: suits(lanes)

      suits = merge(1.0_wp, 0.0_wp, s%share + s%exponent == 0)
      suits = merge(suits, 0.0_wp, min(s%a, s%b) <= greatest_shape)
   end function suits_fraction

   !> From 0 to 1, for sorting. The fraction is longest near the centre, on the side of a long tail.
   pure function fraction_effort(s) result(share)
      type(saddle), intent(in) :: s
      real(wp), dimension(lanes) :: share, side

      side = side_of(s)
      share = merge(s%z_rest, s%z, side > 0)/(1 + abs(s%a*s%offset)/8)
   end function fraction_effort

   !> The side on which the fraction is shorter. The tail there is at most 0.92.
   pure function side_of(s) result(side)
      type(saddle), intent(in) :: s
      real(wp) :: side(lanes)

      side = sign(1.0_wp, s%a*s%offset*(s%a + s%b + 2) - (s%b - s%a))
   end function side_of

   !> The tail and its density, in the lanes that are `wanted`, given log M at the saddlepoint.
   pure subroutine tail_by_fraction(s, height, wanted, found)
      type(saddle), intent(in) :: s
      real(wp), intent(in) :: height(lanes), wanted(lanes)
      type(tail), intent(out) :: found
      real(wp), dimension(lanes) :: a, b, x, y, c, linear, inverse, next_inverse, w
      real(wp), dimension(lanes) :: top, bottom, ratio, change, total
      real(wp) :: m
      integer :: j

      ! An upper tail is a lower one with the shapes exchanged.
      found%side = side_of(s)
      a = merge(s%b, s%a, found%side > 0)
      b = merge(s%a, s%b, found%side > 0)
      x = merge(s%z_rest, s%z, found%side > 0)
      y = merge(s%z, s%z_rest, found%side > 0)
      c = a + b
      linear = 1 + found%side*s%a*s%offset

      ! Steed's method sums the changes between convergents. A lane that has ended adds zeros.
      inverse = 1/(a + 1)
      total = a*inverse*linear
      ratio = 0
      change = -wanted
      do j = 1, max_terms
         m = j
         next_inverse = 1/(a + (2*m + 1))
         w = m*(b - m)*x*inverse
         top = (a + (m - 1))*(c + (m - 1))*w*(x*inverse)
         bottom = (m + w) + (a + m)*next_inverse*(linear + m*(1 + y))
         ratio = 1/(bottom + top*ratio)
         change = -top*ratio*change
         total = total + change
         change = merge(change*ratio, 0.0_wp, abs(change) > epsilon(m)/2*total)
         if (all_ended(change)) exit
         inverse = next_inverse
      end do

      found%order = 1
      found%log_scale = height + (stirling_error(c) - stirling_error(s%a) - stirling_error(s%b))
      found%series(:, 1) = sqrt(s%b*s%p*(0.5_wp/pi))
      found%mass = merge(found%series(:, 1)/total, not_a_number, change == 0)
   end subroutine tail_by_fraction

end module corrdist_beta_fraction
