!> Cumulants of r and of 1 - r**2 in a small sample, by the trapezoid rule in z = artanh(r).
!>
!> With zeta = artanh(rho), Hotelling's density of z is proportional to
!>
!>     sqrt(cosh z) cosh(z - zeta)**(3/2 - n) H(rho r),
!>     H(t) = the integral of cosh(v)**(3 - 2n)/sqrt(1 + (1 - t) sinh(v)**2/2) dv,
!>
!> where H is his hypergeometric factor in Euler's form. Both integrands are analytic in a strip of
!> half-width pi/2 and decay exponentially, so equal steps converge geometrically. Powers are taken
!> about the mean, and z is paired with -z so that odd moments stay accurate as rho goes to 0.
!> The lanes hold the nodes of one element. Throughout, q = 1 - rho**2.
module corrdist_small_sample
   use corrdist_elementary, only: exponential, expm1, log1p
   use corrdist_lanes, only: wp, lanes
   implicit none(type, external)
   private
   public :: r_by_quadrature, residual_by_quadrature

   !> Integrands are followed until they have fallen by this power of e: 2**-52 with room for the
   !> polynomial factors of a fourth moment.
   real(wp), parameter :: depth = 46
   !> n = 3 with rho next to 1 takes 452 nodes in z and 81 in v.
   integer, parameter :: max_blocks = ceiling(452.0_wp/lanes)
   integer, parameter :: max_inner_blocks = ceiling(81.0_wp/lanes)

   !> Nodes z > 0, with the probabilities that they carry.
   type :: grid
      integer :: blocks
      real(wp) :: r(lanes, max_blocks)
      real(wp) :: offset(lanes, max_blocks)  !< (r - rho)/q, free of cancellation
      real(wp) :: far(lanes, max_blocks)  !< the probability at -r
      real(wp) :: excess(lanes, max_blocks)  !< that at r less that at -r, free of cancellation
      real(wp) :: mean_residual  !< E(1 - r**2)/q
   end type grid

   !> The rule for H: its weights, and sinh(v)**2/2 at its nodes.
   type :: inner_rule
      integer :: nodes
      real(wp), dimension(lanes*max_inner_blocks) :: weight, stretch
   end type inner_rule

contains

   !> The mean of r, then its cumulants 2 to 4, each over that power of q.
   pure function r_by_quadrature(n, signed_rho) result(cumulants)
      real(wp), intent(in) :: n, signed_rho
      real(wp) :: cumulants(4), rho, q, mean, centre
      real(wp), dimension(lanes) :: first, second, third, fourth, above, below
      type(grid) :: g
      integer :: b

      rho = abs(signed_rho)
      q = (1 - rho)*(1 + rho)
      call lay_grid(n, rho, q, g)
      first = 0
      second = 0
      do b = 1, g%blocks
         first = first + g%excess(:, b)*g%r(:, b)
         second = second + (g%far(:, b) + g%excess(:, b))*g%offset(:, b) &
                  + g%far(:, b)*(g%offset(:, b) - g%r(:, b)*(2/q))
      end do
      mean = sum(first)
      centre = sum(second)

      second = 0
      third = 0
      fourth = 0
      do b = 1, g%blocks
         above = g%offset(:, b) - centre
         below = above - g%r(:, b)*(2/q)
         second = second + (g%far(:, b) + g%excess(:, b))*above**2 + g%far(:, b)*below**2
         ! (r - mean)**3 + (-r - mean)**3, with the factor of the mean made explicit.
         third = third + g%excess(:, b)*above**3 &
                 - g%far(:, b)*(2*mean/q**3)*(3*g%r(:, b)**2 + mean**2)
         fourth = fourth + (g%far(:, b) + g%excess(:, b))*above**4 + g%far(:, b)*below**4
      end do
      cumulants(1) = sign(min(mean, rho), signed_rho)
      cumulants(2) = sum(second)
      cumulants(3) = sign(1.0_wp, signed_rho)*sum(third)
      cumulants(4) = sum(fourth) - 3*cumulants(2)**2
   end function r_by_quadrature

   !> The first four cumulants of (1 - r**2)/q, and E r**2.
   pure subroutine residual_by_quadrature(n, rho2, cumulants, mean_square)
      real(wp), intent(in) :: n, rho2
      real(wp), intent(out) :: cumulants(4), mean_square
      real(wp), dimension(lanes) :: first, second, third, fourth, weight, deviation
      real(wp) :: rho, centre
      type(grid) :: g
      integer :: b

      rho = sqrt(rho2)
      call lay_grid(n, rho, 1 - rho2, g)
      first = 0
      second = 0
      do b = 1, g%blocks
         weight = 2*g%far(:, b) + g%excess(:, b)
         first = first + weight*g%offset(:, b)*(g%r(:, b) + rho)
         second = second + weight*g%r(:, b)**2
      end do
      centre = sum(first)
      mean_square = sum(second)

      second = 0
      third = 0
      fourth = 0
      do b = 1, g%blocks
         deviation = centre - g%offset(:, b)*(g%r(:, b) + rho)
         weight = (2*g%far(:, b) + g%excess(:, b))*deviation**2
         second = second + weight
         third = third + weight*deviation
         fourth = fourth + weight*deviation**2
      end do
      cumulants(1) = g%mean_residual
      cumulants(2) = sum(second)
      cumulants(3) = sum(third)
      cumulants(4) = sum(fourth) - 3*cumulants(2)**2
   end subroutine residual_by_quadrature

   pure subroutine lay_grid(n, rho, q, g)
      real(wp), intent(in) :: n, rho, q
      type(grid), intent(out) :: g
      real(wp), dimension(lanes) :: z, sinh_z, cosh_z, sinh_d, bulge, ratio, gap, t, bell, mirror
      real(wp), dimension(lanes) :: far, excess, mass, residual
      real(wp) :: zeta, cosh_zeta, step
      type(inner_rule) :: inner
      integer :: b

      zeta = asinh(rho/sqrt(q))
      cosh_zeta = cosh(zeta)
      ! A fourth moment of 1 - r**2 brings up to eight more powers of cosh.
      step = step_for(n + 8)
      g%blocks = min(ceiling((zeta + reach_for(n - 2))/(step*lanes)), max_blocks)
      call lay_inner_rule(2*n - 3, inner)
      mass = 0
      residual = 0
      do b = 1, g%blocks
         z = midpoints(b, step)
         call hyperbolic(z, sinh_z, bulge)
         cosh_z = 1 + bulge
         call hyperbolic(z - zeta, sinh_d, bulge)
         ratio = cosh_zeta/cosh_z
         g%r(:, b) = sinh_z/cosh_z
         g%offset(:, b) = sinh_d*ratio
         t = rho*g%r(:, b)
         gap = (1 + bulge)/(cosh_z*cosh_zeta)  ! 1 - t, which subtraction would lose near 1
         bell = exponential((1.5_wp - n)*log1p(bulge))/sqrt(ratio)
         mirror = (1.5_wp - n)*log1p(2*t/gap)
         call hypergeometric_factor(inner, t, gap, far, excess)
         g%far(:, b) = bell*exponential(mirror)*far
         g%excess(:, b) = bell*(excess - expm1(mirror)*far)
         mass = mass + (2*g%far(:, b) + g%excess(:, b))
         residual = residual + (2*g%far(:, b) + g%excess(:, b))*ratio**2
      end do
      g%mean_residual = sum(residual)/sum(mass)
      mass = 1/sum(mass)
      do b = 1, g%blocks
         g%far(:, b) = g%far(:, b)*mass
         g%excess(:, b) = g%excess(:, b)*mass
      end do
   end subroutine lay_grid

   pure subroutine lay_inner_rule(power, inner)
      real(wp), intent(in) :: power
      type(inner_rule), intent(out) :: inner
      real(wp), dimension(lanes) :: sinh_v, bulge
      real(wp) :: step
      integer :: b

      step = step_for(power)
      inner%nodes = min(ceiling(reach_for(power)/step), size(inner%weight))
      do b = 1, (inner%nodes + lanes - 1)/lanes
         call hyperbolic(midpoints(b, step), sinh_v, bulge)
         inner%weight((b - 1)*lanes + 1:b*lanes) = exponential(-power*log1p(bulge))
         inner%stretch((b - 1)*lanes + 1:b*lanes) = sinh_v**2/2
      end do
   end subroutine lay_inner_rule

   !> H(-t) and H(t) - H(-t), up to a factor that depends on n alone.
   pure subroutine hypergeometric_factor(inner, t, gap, far, excess)
      type(inner_rule), intent(in) :: inner
      real(wp), dimension(lanes), intent(in) :: t, gap
      real(wp), dimension(lanes), intent(out) :: far, excess
      real(wp), dimension(lanes) :: near_root, far_root, both, term
      integer :: j

      far = 0
      excess = 0
      do j = inner%nodes, 1, -1
         near_root = sqrt(1 + inner%stretch(j)*gap)
         far_root = sqrt(1 + inner%stretch(j)*(1 + t))
         both = near_root*(near_root + far_root)
         term = inner%weight(j)/(far_root*both)
         far = far + term*both
         excess = excess + term*inner%stretch(j)
      end do
      excess = 2*t*excess
   end subroutine hypergeometric_factor

   !> sinh(x), and cosh(x) - 1.
   pure subroutine hyperbolic(x, sine, bulge)
      real(wp), intent(in) :: x(lanes)
      real(wp), dimension(lanes), intent(out) :: sine, bulge
      real(wp), dimension(lanes) :: rise, fall

      rise = abs(x)
      rise = expm1(rise)
      fall = rise/(1 + rise)
      sine = sign((rise + fall)/2, x)
      bulge = rise*fall/2
   end subroutine hyperbolic

   pure function midpoints(b, step) result(x)
      integer, intent(in) :: b
      real(wp), intent(in) :: step
      real(wp) :: x(lanes)
      integer :: i

      do i = 1, lanes
         x(i) = step*((b - 1)*lanes + i - 0.5_wp)
      end do
   end function midpoints

   !> A step at which the rule integrates cosh**(-power) to rounding error. The bell has width
   !> 1/sqrt(power), and the 6 answers for its poles. A multiple of 2**-10 makes the nodes exact.
   pure real(wp) function step_for(power)
      real(wp), intent(in) :: power

      step_for = int(1024*0.6_wp/sqrt(power + 6))/1024.0_wp
   end function step_for

   !> Where cosh**(-power) has become negligible.
   pure real(wp) function reach_for(power)
      real(wp), intent(in) :: power

      reach_for = acosh(exp(depth/power))
   end function reach_for

end module corrdist_small_sample
