!> The far nodes of corrdist_contour. They weigh less than 4e-8, so single precision is enough, and
!> that puts twice the lanes in a vector and halves the polynomials.
!>
!> To stay in range, a node is held as zeta = v/(1 - p0) and as sinh(w)/sqrt(p0 (1 - p0)). Then
!> 1 + v = 1 + (1 - p0) zeta and 1 - odds*v = 1 - p0 zeta.
module corrdist_light_nodes
   use, intrinsic :: iso_fortran_env, only: int32, sp => real32
   use corrdist_coefficients, only: single_tanh_odd, single_tanh_even, single_tan_odd, &
                                    single_tan_even
   use corrdist_elementary, only: rough_inverse, rough_log2
   use corrdist_lanes, only: wp, lanes, pi
   use corrdist_saddle, only: saddle
   use corrdist_step, only: depth
   use corrdist_tail, only: full_order, max_nodes
   implicit none(type, external)
   private
   public :: node, first_light_doublings, add_light_nodes

   !> A node of the path.
   type :: node
      real(wp), dimension(lanes) :: sinh, cosh  !< of w
      real(wp), dimension(lanes) :: v_re, v_im
   end type node

   real(wp), parameter :: last_doublings = -depth/log(2.0_wp)
   !> Added to the doublings, to bring those of the heaviest nodes near 0, where they round least.
   integer, parameter :: lift = 25
   !> Where the series can be solved, what they would add to its later terms is below rounding.
   integer, parameter :: light_order = 6
   !> With a smaller a + b the path runs out of the range of single precision.
   real(wp), parameter :: least_power = 3
   !> Adding this rounds to a whole number, which is then also the low bits of the sum.
   real(sp), parameter :: rounder = 1.5_sp*2.0_sp**23
   real(sp), parameter :: not_a_number = transfer(shiftl(511_int32, 22), 1.0_sp)

contains

   !> The log2 of the weight below which a node is light. It is lower where the phases of M's
   !> factors are large and cancel, and where dp grows much on the way, at a small curvature.
   pure function first_light_doublings(s) result(doublings)
      type(saddle), intent(in) :: s
      real(wp) :: doublings(lanes)

      doublings = log(4.0e-8_wp)/log(2.0_wp) &
                  - rough_log2(1 + ((s%a + s%exponent)**2/8 + 4)*rough_inverse(s%curvature))/2
      doublings = merge(max(doublings, last_doublings), last_doublings, s%a + s%b >= least_power)
   end function first_light_doublings

   !> Carry the sums of corrdist_contour's sum_nodes on from its last node, where log M is
   !> `doublings` and `turns`. `cosh_step` is the cosh of the step less 1.
   !> `mass` becomes NaN if the integrand does not die away.
   pure subroutine add_light_nodes(s, last, sinh_step, cosh_step, first_slope, doublings, turns, &
                                   branch, rate, order, mass, moments)
      type(saddle), intent(in) :: s
      type(node), intent(in) :: last
      real(wp), dimension(lanes), intent(in) :: sinh_step, cosh_step, first_slope, doublings, turns
      real(wp), dimension(lanes), intent(in) :: branch, rate
      integer, intent(in) :: order
      real(wp), intent(inout) :: mass(lanes), moments(lanes, full_order)
      real(wp), dimension(lanes) :: wanted, unit, to_pole, to_branch, per_gap, per_far, part
      real(sp) :: sums(lanes, 0:light_order)
      integer :: j

      wanted = merge(1.0_wp, 0.0_wp, min(doublings - last_doublings, s%a + s%b - least_power) >= 0)
      ! The distances from the pole and the branch point get units that make them about 1.
      unit = abs(last%v_re) + last%v_im
      to_pole = abs(s%offset) + unit
      to_branch = abs(branch) + unit
      per_gap = 1/to_pole
      per_far = 1/to_branch
      call sum_light_nodes(s, last, sinh_step, cosh_step, doublings, turns, per_gap, branch, &
                           per_far, order, wanted, sums)
      unit = per_gap*first_slope*0.5_wp**lift
      part = unit*sums(:, 0)
      mass = mass + merge(part, 0.0_wp, wanted > 0)
      do j = 1, min(order, light_order)
         unit = unit*(rate*to_pole*per_far)
         part = unit*sums(:, j)
         moments(:, j) = moments(:, j) + merge(part, 0.0_wp, wanted > 0)
      end do
   end subroutine add_light_nodes

   pure subroutine sum_light_nodes(s, last, sinh_step, cosh_step, first_doublings, first_turns, &
                                   per_gap, branch, per_far, order, wanted, sums)
      type(saddle), intent(in) :: s
      type(node), intent(in) :: last
      real(wp), dimension(lanes), intent(in) :: sinh_step, cosh_step, first_doublings, first_turns
      real(wp), dimension(lanes), intent(in) :: per_gap, branch, per_far
      integer, intent(in) :: order
      real(wp), intent(in) :: wanted(lanes)
      real(sp), intent(out) :: sums(lanes, 0:light_order)
      real(sp), parameter :: per_log = real(1/log(2.0_wp), sp), per_angle = real(0.5_wp/pi, sp)
      real(wp) :: width(lanes), per_width(lanes)
      real(sp), dimension(lanes) :: p, q, a, b, kept, pull, linear, pole, gap_unit, tip, far_unit
      real(sp), dimension(lanes) :: sinh, cosh, sinh_gain, cosh_gain, stretch, doublings, turns
      real(sp), dimension(lanes) :: re, im, old_re, old_im, d_re, d_im, t_re, t_im, w_re, w_im
      real(sp), dimension(lanes) :: slope_re, slope_im, rise, turn, scale, live
      real(sp), dimension(lanes) :: older, newer, next, trace, norm
      logical :: has_exponential
      integer :: count_of_nodes, j

      p = real(s%p, sp)
      q = real(s%p_rest, sp)
      a = real(2*s%a, sp)
      b = real(2*s%b, sp)
      kept = real(s%share_rest, sp)
      pull = real(s%exponent*s%p_rest, sp)
      linear = real((s%a + s%exponent)/(s%b*s%odds), sp)
      pole = real(s%offset*per_gap, sp)
      gap_unit = real(s%p_rest*per_gap, sp)
      tip = real(branch*per_far, sp)
      far_unit = real(s%p_rest*per_far, sp)
      width = sqrt(s%p*s%p_rest)
      per_width = 1/width
      sinh = real(last%sinh*per_width, sp)
      cosh = real(last%cosh, sp)
      sinh_gain = real(sinh_step*per_width, sp)
      cosh_gain = real(sinh_step*width, sp)
      stretch = real(cosh_step, sp)
      re = real(last%v_re*(1 + s%odds), sp)
      im = real(last%v_im*(1 + s%odds), sp)
      doublings = real(first_doublings + lift, sp)
      turns = real(first_turns - ((first_turns + 1.5_wp*2.0_wp**52) - 1.5_wp*2.0_wp**52), sp)
      has_exponential = count(s%exponent > 0) > 0

      sums = 0
      live = real(wanted, sp)
      do count_of_nodes = 1, max_nodes
         ! The change in zeta comes from those in sinh and cosh: a difference would lose a digit.
         t_re = live*(stretch*sinh + sinh_gain*cosh)
         t_im = live*(stretch*cosh + cosh_gain*sinh)
         cosh = cosh + t_im
         d_re = (p - q)*t_re*(2*sinh + t_re)
         d_im = 2*(t_re*cosh + t_im*sinh)
         sinh = sinh + t_re
         old_re = q*re
         old_im = q*im
         re = sinh**2*(p - q)
         im = 2*(sinh*cosh)
         slope_re = 1 + (2*p*q)*sinh**2
         slope_im = (sinh*cosh)*(q - p)

         ! The changes in log W and in log(1 + v), as in log_change of corrdist_contour.
         t_re = 1 + kept*old_re
         t_im = kept*old_im
         w_re = (linear + old_re) + q*(re*t_re - im*t_im)
         w_im = old_im + q*(re*t_im + im*t_re)
         call multiply(w_re, w_im, p/2*d_re, p/2*d_im)
         call multiply(t_re, t_im, slope_re**2 - slope_im**2, 2*slope_re*slope_im)
         call artanh_of_ratio(w_re, w_im, t_re + w_re, t_im + w_im)
         t_re = q*d_re
         t_im = q*d_im
         call artanh_of_ratio(t_re, t_im, 2*(1 + old_re) + t_re, 2*old_im + t_im)
         rise = b*w_re - a*t_re
         turn = b*w_im - a*t_im
         if (has_exponential) then
            t_re = 1 + q*re
            t_im = q*im
            call multiply(t_re, t_im, 1 + old_re, old_im)
            scale = pull/(t_re**2 + t_im**2)
            rise = rise - scale*(d_re*t_re + d_im*t_im)
            turn = turn - scale*(d_im*t_re - d_re*t_im)
         end if
         doublings = doublings + (live*per_log)*rise
         turns = turns + (live*per_angle)*turn
         turns = turns - ((turns + rounder) - rounder)

         call complex_power(doublings, turns, scale, w_re, w_im)
         call multiply(w_re, w_im, slope_re, slope_im)
         scale = live*scale
         d_re = pole - gap_unit*re
         d_im = gap_unit*im
         norm = d_re**2 + d_im**2
         older = (w_re*d_re - w_im*d_im)*(scale/norm)
         sums(:, 0) = sums(:, 0) + older
         if (order > 0) then
            t_re = tip - far_unit*re
            t_im = far_unit*im
            next = 1/(t_re**2 + t_im**2)
            newer = (w_re*t_re - w_im*t_im)*(scale*next)
            sums(:, 1) = sums(:, 1) + newer
            trace = 2*next*(d_re*t_re + d_im*t_im)
            norm = next*norm
            !GCC$ unroll 12
            do j = 2, light_order
               next = trace*newer - norm*older
               sums(:, j) = sums(:, j) + next
               older = newer
               newer = next
            end do
         end if

         live = merge(live, 0.0_sp, doublings + per_log*rise > real(last_doublings + lift, sp))
         if (all_ended(live)) return
      end do
      sums(:, 0) = merge(not_a_number, sums(:, 0), live > 0)
   end subroutine sum_light_nodes

   !> Replace a complex number by the artanh of its ratio to another, which must be below 0.2.
   pure subroutine artanh_of_ratio(re, im, bottom_re, bottom_im)
      real(sp), intent(inout) :: re(lanes), im(lanes)
      real(sp), intent(in) :: bottom_re(lanes), bottom_im(lanes)
      real(sp), dimension(lanes) :: norm, trace, older, newer

      norm = 1/(bottom_re**2 + bottom_im**2)
      call multiply(re, im, norm*bottom_re, -norm*bottom_im)
      ! Four terms, summed as in short_artanh of corrdist_elementary.
      norm = re**2 + im**2
      trace = 4*re**2 - 2*norm
      newer = 1/5.0_sp + trace*(1/7.0_sp)
      older = (1/3.0_sp - norm**2*(1/7.0_sp)) + trace*newer
      newer = (1 - norm**2*newer) + trace*older
      re = re*(newer - norm*older)
      im = im*(newer + norm*older)
   end subroutine artanh_of_ratio

   !> 2**doublings exp(2 pi i turns) = scale (re + i im), for |doublings| < 126 and |turns| <= 1/2.
   pure subroutine complex_power(doublings, turns, scale, re, im)
      real(sp), intent(in) :: doublings(lanes), turns(lanes)
      real(sp), intent(out) :: scale(lanes), re(lanes), im(lanes)
      real(sp), parameter :: odd(*) = real(single_tan_odd, sp), even(*) = real(single_tan_even, sp)
      real(sp), parameter :: top(*) = real(single_tanh_odd, sp)
      real(sp), parameter :: bottom(*) = real(single_tanh_even, sp)
      real(sp), dimension(lanes) :: whole, r, square, cosine, sine
      integer :: i

      square = turns**2
      sine = turns*(odd(1) + square*(odd(2) + square*odd(3)))
      cosine = 1 + square*(even(2) + square*even(3))
      re = cosine**2 - sine**2
      im = 2*cosine*sine
      whole = doublings + (rounder + 127)
      r = doublings - (whole - (rounder + 127))
      do i = 1, lanes
         scale(i) = transfer(shiftl(transfer(whole(i), 0_int32), 23), 1.0_sp)
      end do
      square = r**2
      r = r*(top(1) + square*top(2))
      square = 1 + square*bottom(2)
      scale = scale*(square + r)/((square - r)*(cosine**2 + sine**2))
   end subroutine complex_power

   elemental subroutine multiply(re, im, factor_re, factor_im)
      real(sp), intent(inout) :: re, im
      real(sp), intent(in) :: factor_re, factor_im
      real(sp) :: old_re

      old_re = re
      re = re*factor_re - im*factor_im
      im = old_re*factor_im + im*factor_re
   end subroutine multiply

   pure logical function all_ended(live)
      real(sp), intent(in) :: live(lanes)
      integer(int32) :: joined
      integer :: i

      joined = 0
      do i = 1, lanes
         joined = ior(joined, transfer(live(i), joined))
      end do
      all_ended = joined == 0
   end function all_ended

end module corrdist_light_nodes
