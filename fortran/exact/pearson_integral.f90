!> A tail of Pearson's r by the midpoint rule. docs/method.md derives the integral.
!>
!> With m = n - 2, eta = 1 - rho*x, T = (x - rho)/eta >= 0 and e = exp(s**2) - 1,
!>
!>     P(r > x) = (1 - T**2)**(m/2) sqrt(1 + rho*T)/pi
!>                * integral over s > 0 of (1 + e)**(-m) (T + x e)/(T**2 + 2e + e**2) dw,
!>
!> where dw = de/sqrt(e (2 + eta e)). For T < 0 the lower tail follows by changing both signs.
module corrdist_pearson_integral
   use corrdist_elementary, only: expm1, log1p
   use corrdist_lanes, only: wp, lanes, pi, not_a_number, all_ended
   use corrdist_point, only: point
   use corrdist_tail, only: tail, pole_correction, full_order, max_nodes
   implicit none(type, external)
   private
   public :: pearson_tail, pearson_tail_in_effect

   !> The rule aims at a relative error of exp(-depth), a few units of rounding.
   real(wp), parameter :: depth = 35
   !> Gaussian decay allows 1/step**2 = m*depth/pi**2. The singularities at Im(s**2) = pi
   !> count as this many more degrees of freedom: enough to keep that accuracy at m = 1.
   real(wp), parameter :: extra_freedom = 12

contains

   !> The tail at x, with `order` terms of its series in h = 2 tanh(change in artanh x).
   pure type(tail) function pearson_tail(x, n, rho, order) result(found)
      type(point), intent(in) :: x, rho
      real(wp), intent(in) :: n(lanes)
      integer, intent(in) :: order
      real(wp) :: density(lanes, full_order), factor(lanes)
      integer :: i, j

      call integrate(x, n - 2, rho, order, .false., found)
      if (order < 2) return

      ! With t = h/2, the density in h is (1 + x t)(1 - t**2)**(m/2 - 1) times the integral of the
      ! density's integrand with the factor (1 + R t)**(-m - 1). Multiply the three series out.
      density = found%series
      factor = 1
      do j = 2, full_order
         factor = -factor*found%side*(n + (j - 3))*(0.5_wp/(j - 1))
         density(:, j) = factor*found%series(:, j)
      end do
      do j = full_order, 2, -1
         density(:, j) = density(:, j) + 0.5_wp*x%value*density(:, j - 1)
      end do
      found%series = density
      factor = 1
      do i = 1, full_order/2 - 1
         factor = -factor*(n/2 - (1 + i))*(0.25_wp/i)
         do j = 2*i + 1, full_order
            found%series(:, j) = found%series(:, j) + factor*density(:, j - 2*i)
         end do
      end do
      do j = 2, full_order
         found%series(:, j) = found%series(:, j)*(1.0_wp/j)
      end do
   end function pearson_tail

   !> The tail at x as a function of the log odds of rho, with its slope. The cdf falls as that
   !> grows, so the sides change places.
   pure type(tail) function pearson_tail_in_effect(x, n, rho) result(found)
      type(point), intent(in) :: x, rho
      real(wp), intent(in) :: n(lanes)

      call integrate(x, n - 2, rho, 1, .true., found)
      found%side = -found%side
   end function pearson_tail_in_effect

   !> Fill in the tail. Its series gets the density of the log odds of x, with the powers from 0 up
   !> of R = (T + x e)/(1 + e) in its integrand; or, `in_effect`, with the factor 1 + eta*e.
   pure subroutine integrate(x, m, rho, order, in_effect, found)
      type(point), intent(in) :: x, rho
      real(wp), intent(in) :: m(lanes)
      integer, intent(in) :: order
      logical, intent(in) :: in_effect
      type(tail), intent(out) :: found
      real(wp), dimension(lanes) :: eta, difference, t, signed_x, log_cosh, step, weight, live
      real(wp), dimension(lanes) :: e, e_growth, e_speedup, bell, bell_decay, bell_speedup
      real(wp), dimension(lanes) :: term, poles, ratio, slant, distance
      integer :: node, j

      eta = (x%below*rho%above + x%above*rho%below)/2
      difference = merge(rho%below - x%below, x%value - rho%value, min(x%value, rho%value) > 0.5_wp)
      difference = merge(x%above - rho%above, difference, max(x%value, rho%value) < -0.5_wp)
      found%side = sign(1.0_wp, difference)
      t = abs(difference)/eta
      signed_x = found%side*x%value
      log_cosh = log1p(difference**2/((x%above*x%below)*(rho%above*rho%below)))/2
      found%log_scale = -m*log_cosh
      step = pi/sqrt(depth*(m + extra_freedom))

      ! At s = (node - 1/2) step, e and bell = exp(-m s**2) follow from their second differences.
      e = expm1(step**2/4)
      bell = expm1(-m*step**2/4)
      e_speedup = eighth_power_less_one(e)
      e_growth = e_speedup
      bell_speedup = 1 + eighth_power_less_one(bell)
      bell_decay = bell_speedup
      bell = 1 + bell

      found%mass = 0
      found%series(:, :order) = 0
      live = 1
      do node = 1, max_nodes
         ! One division serves the tail and the density.
         poles = t**2 + e*(2 + e)
         term = live*(node - 0.5_wp)*bell/(poles*sqrt(e*(2 + eta*e)))
         slant = t + signed_x*e
         found%mass = found%mass + term*((1 + e)*slant)
         term = term*poles
         if (in_effect) then
            found%series(:, 1) = found%series(:, 1) + term*(1 + eta*e)
         else if (order == 1) then
            found%series(:, 1) = found%series(:, 1) + term
         else if (order > 1) then
            ratio = slant/(1 + e)
            !GCC$ unroll 12
            do j = 1, full_order
               found%series(:, j) = found%series(:, j) + term
               term = term*ratio
            end do
         end if

         ! A lane ends when its next node would be negligible. It then stays where it is and adds
         ! zeros, whatever its neighbours need.
         bell = bell*bell_decay
         live = merge(live, 0.0_wp, bell > exp(-depth))
         if (all_ended(live)) exit
         e = e + live*e_growth*(1 + e)
         e_growth = e_growth + e_speedup*(1 + e_growth)
         bell = live*bell
         bell_decay = bell_decay*bell_speedup
      end do

      found%order = order
      found%bend = 0.5_wp
      found%radius = 1
      weight = merge(not_a_number, (2/pi)*step**2*sqrt(rho%above*rho%below/eta), live > 0)
      do j = 1, order
         found%series(:, j) = weight*(m/2)*found%series(:, j)
      end do
      ! The poles are at s**2 = -log_cosh. The Gaussian decides the error at Im(s) = pi/(m step).
      distance = sqrt(log_cosh)
      found%mass = weight*found%mass &
                   + pole_correction(distance, pi/(m*step), step, found%log_scale)
   end subroutine integrate

   !> (1 + x)**8 - 1, to the relative accuracy of a small x.
   elemental real(wp) function eighth_power_less_one(x) result(y)
      real(wp), intent(in) :: x

      y = x*(2 + x)
      y = y*(2 + y)
      y = y*(2 + y)
   end function eighth_power_less_one

end module corrdist_pearson_integral
