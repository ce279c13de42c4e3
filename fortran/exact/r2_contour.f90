!> A tail of R**2 by the midpoint rule on the hyperbola p = sin(theta + iw)**2 through the
!> saddlepoint. Its foci are the branch points 0 and 1, and |M| is largest at the saddlepoint.
module corrdist_r2_contour
   use corrdist_elementary, only: angle, acute_angle, cosine_and_sine, decay, expm1, log1p
   use corrdist_lanes, only: wp, lanes, pi, not_a_number
   use corrdist_point, only: point
   use corrdist_r2_saddle, only: saddle, saddle_at, log_height
   use corrdist_r2_step, only: choose_step, depth
   use corrdist_tail, only: tail, pole_correction, full_order, max_nodes
   implicit none(type, external)
   private
   public :: r2_tail, r2_tail_in_effect

   !> A change in x moves the branch point p = 1. The step stays good while that is no more than
   !> this share of its distance from the saddlepoint.
   real(wp), parameter :: branch_point_play = 0.05_wp

contains

   !> The tail at x, with `order` terms of its series in the relative change h of x/(1 - x).
   pure type(tail) function r2_tail(x, n, k, rho2, order) result(found)
      type(point), intent(in) :: x, rho2
      real(wp), intent(in) :: n(lanes), k(lanes)
      integer, intent(in) :: order
      type(saddle) :: s
      real(wp) :: binomial(lanes)
      integer :: j

      s = saddle_at(x, n, k, rho2)
      call integrate(s, rho2, order, .false., found)
      ! The change multiplies M by (1 + h (z - p)/(1 - p))**(-b).
      binomial = -1
      do j = 1, order
         binomial = -binomial*(s%b + (j - 1))*(1.0_wp/j)
         found%series(:, j) = binomial*found%series(:, j)
      end do
   end function r2_tail

   !> The tail at x as a function of the coordinate -log(1 - rho2), with its slope. The cdf falls
   !> as that grows, so the sides change places.
   pure type(tail) function r2_tail_in_effect(x, n, k, rho2) result(found)
      type(point), intent(in) :: x, rho2
      real(wp), intent(in) :: n(lanes), k(lanes)
      type(saddle) :: s

      s = saddle_at(x, n, k, rho2)
      call integrate(s, rho2, 1, .true., found)
      found%side = -found%side
      found%series(:, 1) = (s%a + s%b)*found%series(:, 1)
   end function r2_tail_in_effect

   !> Fill in the tail. Its series gets the integrals of M dp/(1 - p) times the powers, from 0 up,
   !> of (z - p)/(1 - p); or, `in_effect`, the integral of M dp/p.
   pure subroutine integrate(s, rho2, order, in_effect, found)
      type(saddle), intent(in) :: s
      type(point), intent(in) :: rho2
      integer, intent(in) :: order
      logical, intent(in) :: in_effect
      type(tail), intent(out) :: found
      real(wp), dimension(lanes) :: tangent, cotangent, step, reach, weight, distance
      real(wp), dimension(lanes) :: square, product, step_square, step_product, growth
      real(wp), dimension(lanes) :: v_re, v_im, slope_re, slope_im, m_re, m_im
      real(wp), dimension(lanes) :: log_size, last_log_size, live
      integer :: node, j

      tangent = sqrt(s%odds)
      cotangent = 1/tangent
      call choose_step(s, tangent, step, reach)

      ! sinh(w)**2 and sinh(w) cosh(w) at the first node, w = step/2, and at w = step.
      growth = expm1(step)
      square = growth**2/(4*(1 + growth))
      product = growth*(2 + growth)/(4*(1 + growth))
      step_square = 4*product**2
      step_product = 2*product*(1 + 2*square)

      found%mass = 0
      found%series(:, :order) = 0
      live = 1
      last_log_size = 0
      do node = 1, max_nodes
         v_re = square*(1 - cotangent**2)
         v_im = product*(2*cotangent)
         ! dp/(i dw), over p0 and a constant
         slope_re = 1 + 2*square
         slope_im = product*(cotangent - tangent)
         call integrand(s, square, v_re, v_im, slope_re, slope_im, m_re, m_im, log_size)
         call multiply(m_re, m_im, slope_re, slope_im)
         weight = live*decay(log_size)
         m_re = weight*m_re
         m_im = weight*m_im
         found%mass = found%mass + real_quotient(m_re, m_im, s%offset - v_re, -v_im)
         if (in_effect) then
            found%series(:, 1) = found%series(:, 1) + real_quotient(m_re, m_im, 1 + v_re, v_im)
         else if (order > 0) then
            call add_moments(s, v_re, v_im, m_re, m_im, order, found%series)
         end if

         ! A lane ends when its next node would be negligible. It then stays where it is and adds
         ! zeros, whatever its neighbours need.
         live = merge(live, 0.0_wp, 2*log_size - last_log_size > -depth)
         last_log_size = log_size
         if (count(live > 0) == 0) exit
         square = square + live*(slope_re*step_square + 2*product*step_product)
         product = product + live*(slope_re*step_product + 2*product*step_square)
      end do

      found%side = sign(1.0_wp, s%offset)
      found%log_scale = log_height(s, rho2)
      found%order = order
      found%bend = 0
      found%radius = branch_point_play*s%p_rest/s%z_rest
      weight = merge(not_a_number, (2/pi)*step*cotangent, live > 0)
      do j = 1, order
         found%series(:, j) = weight*found%series(:, j)
      end do
      ! The pole is at theta = asin(sqrt(z)).
      distance = acute_angle(sqrt(s%z*s%p) + sqrt(s%z_rest*s%p_rest), &
                             abs(s%offset)*s%p/(sqrt(s%z*s%p_rest) + sqrt(s%z_rest*s%p)))
      found%mass = found%side*weight*found%mass &
                   + pole_correction(distance, reach, step, found%log_scale)
   end subroutine integrate

   !> M over its value at the saddlepoint p0, at p = p0 (1 + v), as a direction and a log modulus.
   !> It is (1 + v)**(-a) W**b, where W = (1 + share_rest*v)/slope**2. The modulus and the angle
   !> of W are arranged so that nothing cancels, though b be 1e12 and W nearly 1.
   pure subroutine integrand(s, square, v_re, v_im, slope_re, slope_im, m_re, m_im, log_size)
      type(saddle), intent(in) :: s
      real(wp), dimension(lanes), intent(in) :: square, v_re, v_im, slope_re, slope_im
      real(wp), dimension(lanes), intent(out) :: m_re, m_im, log_size
      real(wp), dimension(lanes) :: near, far, top_re, top_im, excess, phase

      near = square*(1/s%p)  ! |1 + v| - 1
      far = square*(1 + s%odds)  ! |1 - odds*v| - 1; slope**2 is the product of these two factors
      top_re = 1 + s%share_rest*v_re
      top_im = s%share_rest*v_im
      excess = (1 + near)**2*far*(2 + far) &
               + s%share*((1 + s%share_rest)*near*(2 + near) - 2*s%share_rest*v_re)
      log_size = -s%a*log1p(near) - 0.5_wp*s%b*log1p(excess/(top_re**2 + top_im**2))

      phase = s%b*angle(top_re*(slope_re**2 - slope_im**2) + 2*top_im*slope_re*slope_im, &
                        v_im*(s%a/s%b + s%odds*(2*v_re + s%share_rest*(v_re**2 + v_im**2)))) &
              - 2*s%a*acute_angle(2 + 2*square, v_im)  ! sqrt(1 + v) has this direction
      call cosine_and_sine(phase, m_re, m_im)
   end subroutine integrand

   !> Add the real parts of m p0/(1 - p) times the powers of omega = (z - p)/(1 - p).
   pure subroutine add_moments(s, v_re, v_im, m_re, m_im, order, moments)
      type(saddle), intent(in) :: s
      real(wp), dimension(lanes), intent(in) :: v_re, v_im, m_re, m_im
      integer, intent(in) :: order
      real(wp), intent(inout) :: moments(lanes, full_order)
      real(wp), dimension(lanes) :: scale, omega_re, omega_im, older, newer, next, norm
      integer :: j

      scale = s%odds/((1 - s%odds*v_re)**2 + (s%odds*v_im)**2)
      omega_re = scale*(1 - s%odds*v_re)
      omega_im = scale*s%odds*v_im
      older = m_re
      newer = m_im
      call multiply(older, newer, omega_re, omega_im)
      moments(:, 1) = moments(:, 1) + older
      if (order == 1) return

      call multiply(omega_re, omega_im, s%offset - v_re, -v_im)
      newer = older*omega_re - newer*omega_im
      norm = omega_re**2 + omega_im**2
      ! The real parts of a geometric sequence obey a real recurrence.
      !GCC$ unroll 12
      do j = 2, full_order
         moments(:, j) = moments(:, j) + newer
         next = 2*omega_re*newer - norm*older
         older = newer
         newer = next
      end do
   end subroutine add_moments

   ! Complex numbers are held in two arrays: Fortran's interleaved type vectorises badly.

   elemental subroutine multiply(re, im, factor_re, factor_im)
      real(wp), intent(inout) :: re, im
      real(wp), intent(in) :: factor_re, factor_im
      real(wp) :: old_re

      old_re = re
      re = re*factor_re - im*factor_im
      im = old_re*factor_im + im*factor_re
   end subroutine multiply

   elemental real(wp) function real_quotient(top_re, top_im, bottom_re, bottom_im)
      real(wp), intent(in) :: top_re, top_im, bottom_re, bottom_im

      real_quotient = (top_re*bottom_re + top_im*bottom_im)/(bottom_re**2 + bottom_im**2)
   end function real_quotient

end module corrdist_r2_contour
