!> A tail by the midpoint rule on the hyperbola p = sin(theta + iw)**2 through the saddlepoint p0 of
!> corrdist_saddle. Its foci are the branch points 0 and 1, and |M| is largest at the saddlepoint.
!>
!> With p = p0 (1 + v), M over its value there is (1 + v)**(-a) W**b exp(-exponent*v/(1 + v)), where
!> W = (1 + share_rest*v)/((1 + v)(1 - odds*v)). Its log is carried from node to node.
module corrdist_contour
   use corrdist_beta_fraction, only: suits_fraction, tail_by_fraction
   use corrdist_elementary, only: acute_angle, complex_power, short_artanh, expm1, rough_inverse
   use corrdist_lanes, only: wp, lanes, pi, not_a_number, all_ended
   use corrdist_light_nodes, only: node, first_light_doublings, add_light_nodes
   use corrdist_saddle, only: saddle
   use corrdist_step, only: choose_step
   use corrdist_tail, only: tail, pole_correction, full_order, max_nodes
   implicit none(type, external)
   private
   public :: tail_in_log_odds, tail_in_effect

   !> A change in x moves the branch point p = 1, and one in the effect moves p = 0. The step stays
   !> good while the move is no more than this share of the distance from the saddlepoint. The
   !> second is smaller because that branch point has the power a + b.
   real(wp), parameter :: play_of_one = 0.05_wp, play_of_zero = 0.025_wp

   !> Terms of artanh for the change over one step in log(1 + v) and in log W. A step is at most a
   !> sixth of the way to a branch point, which keeps the arguments below about 0.08 and 0.2.
   !> With one term fewer for W, the error of a tail at n = 3 doubles.
   integer, parameter :: v_terms = 6, w_terms = 9

contains

   !> The tail, with `order` terms of its series in the relative change h of the statistic's odds.
   !> `height` is log M at the saddlepoint.
   pure subroutine tail_in_log_odds(s, height, order, found)
      type(saddle), intent(in) :: s
      real(wp), intent(in) :: height(lanes)
      integer, intent(in) :: order
      type(tail), intent(out) :: found
      real(wp) :: by_fraction(lanes)
      type(tail) :: beta

      by_fraction = 0
      if (order <= 1) by_fraction = suits_fraction(s)
      if (all_ended(1 - by_fraction)) then
         call tail_by_fraction(s, height, by_fraction, found)
         return
      end if

      ! The change multiplies M by (1 + h (z - p)/(1 - p))**(-b).
      call integrate(s, height, 1/s%odds, s%b, 1/s%b, order, found)
      found%radius = play_of_one*s%p_rest*rough_inverse(s%z_rest)
      if (all_ended(by_fraction)) return

      ! A lane's method must not depend on its neighbours.
      call tail_by_fraction(s, height, by_fraction, beta)
      found%side = merge(beta%side, found%side, by_fraction > 0)
      found%log_scale = merge(beta%log_scale, found%log_scale, by_fraction > 0)
      found%mass = merge(beta%mass, found%mass, by_fraction > 0)
      if (order == 0) return
      found%series(:, 1) = merge(beta%series(:, 1), found%series(:, 1), by_fraction > 0)
   end subroutine tail_in_log_odds

   !> The tail, with its series in a change h of the effect that multiplies M by
   !> (1 - h rate (z - p)/(power p))**(-power). The cdf falls as h grows, so the sides swap.
   pure subroutine tail_in_effect(s, height, rate, inverse_power, found)
      type(saddle), intent(in) :: s
      real(wp), dimension(lanes), intent(in) :: height, rate
      real(wp), intent(in) :: inverse_power(lanes)  !< 0 for the limit, an exponential
      type(tail), intent(out) :: found
      real(wp), parameter :: origin(lanes) = -1

      call integrate(s, height, origin, rate, inverse_power, full_order, found)
      found%side = -found%side
      found%series = -found%series
      found%radius = play_of_zero*s%p*rough_inverse(s%z)
   end subroutine tail_in_effect

   !> Fill in the tail, and its series in h for when M is multiplied by
   !> (1 + h omega/power)**(-power), where omega = rate (offset - v)/(branch - v).
   pure subroutine integrate(s, height, branch, rate, inverse_power, order, found)
      type(saddle), intent(in) :: s
      real(wp), dimension(lanes), intent(in) :: height, branch, rate, inverse_power
      integer, intent(in) :: order
      type(tail), intent(out) :: found
      real(wp), dimension(lanes) :: tangent, step, reach, weight, distance
      integer :: j

      tangent = sqrt(s%odds)
      call choose_step(s, tangent, step, reach)
      call sum_nodes(s, tangent, step, branch, rate, order, found%mass, found%series, weight)

      found%side = sign(1.0_wp, s%offset)
      found%log_scale = height
      found%order = order
      found%bend = 0
      ! The pole is at theta = asin(sqrt(z)).
      distance = acute_angle(tangent*s%p_rest + sqrt(s%z*s%z_rest), abs(s%offset)*s%p)
      found%mass = found%side*weight*found%mass &
                   + pole_correction(distance, reach, step, found%log_scale)
      weight = -weight
      do j = 1, order
         weight = -weight*(1 + (j - 1)*inverse_power)*(1.0_wp/j)
         found%series(:, j) = weight*found%series(:, j)
      end do
   end subroutine integrate

   !> The sums over the nodes of M dp/(z - p), alone and times each power of omega. Each lacks the
   !> factor `weight`, which is NaN if the integrand did not die away.
   pure subroutine sum_nodes(s, tangent, step, branch, rate, order, mass, moments, weight)
      type(saddle), intent(in) :: s
      real(wp), dimension(lanes), intent(in) :: tangent, step, branch, rate
      integer, intent(in) :: order
      real(wp), intent(out) :: mass(lanes), moments(lanes, full_order), weight(lanes)
      real(wp), dimension(lanes) :: cotangent, growth, sinh_gain, cosh_gain, speedup, span
      real(wp), dimension(lanes) :: first_slope, slope_re, slope_im, rise, turn, doublings, turns
      real(wp), dimension(lanes) :: scale, m_re, m_im, gap, term, live, lightest, sinh_step
      type(node) :: here, last
      logical :: has_exponential
      integer :: j

      ! The first node is half a step from the saddlepoint. The rest follow by second differences.
      cotangent = 1/tangent
      first_slope = sqrt(2.0_wp)*cotangent
      growth = expm1(step/2)
      cosh_gain = growth**2/(2*(1 + growth))
      sinh_gain = growth - cosh_gain
      speedup = 4*sinh_gain**2
      span = 2*s%p*cotangent*sinh_gain
      sinh_step = 2*sinh_gain*(1 + cosh_gain)
      lightest = first_light_doublings(s)
      last = node(sinh=0, cosh=1, v_re=0, v_im=0)
      has_exponential = count(s%exponent > 0) > 0

      mass = 0
      moments(:, :order) = 0
      doublings = 0
      turns = 0
      live = 1
      do j = 1, max_nodes
         here%sinh = last%sinh + live*sinh_gain
         here%cosh = last%cosh + live*cosh_gain
         here%v_re = here%sinh**2*(1 - cotangent**2)
         here%v_im = (here%sinh*here%cosh)*(2*cotangent)
         ! dp/(i dw), over p0 and a constant. Its square is the denominator of W over odds/2.
         slope_re = first_slope + (2*first_slope)*here%sinh**2
         slope_im = (here%sinh*here%cosh)*(first_slope*(cotangent - tangent))

         call log_change(s, last, here, span, slope_re, slope_im, rise, turn)
         if (has_exponential) call add_exponential(s, last, here, rise, turn)
         doublings = doublings + live*rise
         turns = turns + live*turn
         ! As a whole, the copy would be a slow string instruction.
         last%sinh = here%sinh
         last%cosh = here%cosh
         last%v_re = here%v_re
         last%v_im = here%v_im
         sinh_gain = sinh_gain + speedup*here%sinh
         cosh_gain = cosh_gain + speedup*here%cosh

         call complex_power(doublings, turns, scale, m_re, m_im)
         call multiply(m_re, m_im, slope_re, slope_im)
         scale = live*scale
         gap = s%offset - here%v_re
         term = (m_re*gap - m_im*here%v_im)*(scale/(gap**2 + here%v_im**2))
         mass = mass + term
         if (order > 0) then
            call add_moments(gap, branch - here%v_re, here%v_im, rate, scale, m_re, m_im, term, &
                             order, moments)
         end if

         ! A lane ends when its next node would be light. It then stays where it is and adds
         ! zeros, whatever its neighbours need.
         live = merge(live, 0.0_wp, doublings + rise > lightest)
         if (all_ended(live)) exit
         if (j == 1) then  ! from half steps to whole ones
            span = 2*span*last%cosh
            sinh_gain = sinh_gain + last%sinh
            cosh_gain = speedup*last%cosh
         end if
      end do
      call add_light_nodes(s, last, sinh_step, speedup/2, first_slope, doublings, turns, branch, &
                           rate, order, mass, moments)
      weight = merge(not_a_number, (sqrt(2.0_wp)/pi)*step, live > 0)
   end subroutine sum_nodes

   !> The change in log M from one node to the next, in doublings and turns. Each factor's share is
   !> log(new/old) = 2 artanh((new - old)/(new + old)), with the difference arranged so that
   !> nothing cancels, though b be 1e12 and W nearly 1.
   pure subroutine log_change(s, last, here, span, slope_re, slope_im, rise, turn)
      type(saddle), intent(in) :: s
      type(node), intent(in) :: last, here
      real(wp), intent(in) :: span(lanes)  !< sin(2 theta) times sinh of the change in w
      real(wp), intent(in) :: slope_re(lanes), slope_im(lanes)
      real(wp), intent(out) :: rise(lanes), turn(lanes)
      real(wp), dimension(lanes) :: top_re, top_im, bottom_re, bottom_im, sum_re, sum_im, scale
      real(wp), dimension(lanes) :: w_re, w_im, root_re, root_im

      ! Half the difference and half the sum of the two values of W, both times one factor.
      top_re = 1 + s%share_rest*last%v_re
      top_im = s%share_rest*last%v_im
      w_re = (((s%a + s%exponent)/(s%b*s%odds) + last%v_re) + here%v_re*top_re) - here%v_im*top_im
      w_im = (last%v_im + here%v_re*top_im) + here%v_im*top_re
      call multiply(w_re, w_im, here%v_re - last%v_re, here%v_im - last%v_im)
      bottom_re = slope_re**2 - slope_im**2
      bottom_im = 2*slope_re*slope_im
      sum_re = (w_re + bottom_re*top_re) - bottom_im*top_im
      sum_im = (w_im + bottom_re*top_im) + bottom_im*top_re
      scale = 1/(sum_re**2 + sum_im**2)
      call multiply(w_re, w_im, sum_re, -sum_im)
      w_re = scale*w_re
      w_im = scale*w_im

      ! The square root of 1 + v is cosh(w) + i cot(theta) sinh(w).
      scale = 1/(s%p*(here%cosh + last%cosh)**2 + s%p_rest*(here%sinh + last%sinh)**2)
      root_re = scale*(here%sinh**2 - last%sinh**2)
      root_im = scale*span

      call short_artanh(w_terms, w_re, w_im)
      call short_artanh(v_terms, root_re, root_im)
      rise = (s%b*(2/log(2.0_wp)))*w_re - (s%a*(4/log(2.0_wp)))*root_re
      turn = (s%b*(1/pi))*w_im - (s%a*(2/pi))*root_im
   end subroutine log_change

   !> Add the change in -exponent*v/(1 + v) from one node to the next.
   pure subroutine add_exponential(s, last, here, rise, turn)
      type(saddle), intent(in) :: s
      type(node), intent(in) :: last, here
      real(wp), intent(inout) :: rise(lanes), turn(lanes)
      real(wp), dimension(lanes) :: re, im, scale

      re = 1 + here%v_re
      im = here%v_im
      call multiply(re, im, 1 + last%v_re, last%v_im)
      scale = s%exponent/(re**2 + im**2)
      im = -im
      call multiply(re, im, here%v_re - last%v_re, here%v_im - last%v_im)
      rise = rise - (scale*(1/log(2.0_wp)))*re
      turn = turn - (scale*(0.5_wp/pi))*im
   end subroutine add_exponential

   !> Add the real parts of scale*m/(offset - v) times the powers of omega from 1 up. `term` is the
   !> one for the power 0, and `gap` and `far` are the real parts of offset - v and branch - v.
   pure subroutine add_moments(gap, far, v_im, rate, scale, m_re, m_im, term, order, moments)
      real(wp), dimension(lanes), intent(in) :: gap, far, v_im, rate, scale, m_re, m_im, term
      integer, intent(in) :: order
      real(wp), intent(inout) :: moments(lanes, full_order)
      real(wp), dimension(lanes) :: inverse, trace, norm, older, newer, next
      integer :: j

      inverse = rate/(far**2 + v_im**2)
      newer = (m_re*far - m_im*v_im)*(scale*inverse)
      moments(:, 1) = moments(:, 1) + newer
      if (order == 1) return

      ! The real parts of a geometric sequence obey a real recurrence.
      trace = 2*inverse*(gap*far + v_im**2)
      norm = rate*inverse*(gap**2 + v_im**2)
      older = term
      !GCC$ unroll 12
      do j = 2, full_order
         next = trace*newer - norm*older
         moments(:, j) = moments(:, j) + next
         older = newer
         newer = next
      end do
   end subroutine add_moments

   !> Complex numbers are held in two arrays: Fortran's interleaved type vectorises badly.
   elemental subroutine multiply(re, im, factor_re, factor_im)
      real(wp), intent(inout) :: re, im
      real(wp), intent(in) :: factor_re, factor_im
      real(wp) :: old_re

      old_re = re
      re = re*factor_re - im*factor_im
      im = old_re*factor_im + im*factor_re
   end subroutine multiply

end module corrdist_contour
