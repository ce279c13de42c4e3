!> The means and variances of r and of 1 - r**2, by Gauss's rule on one set of nodes for every n.
!>
!> Let c = (n - 1)/2 and q = 1 - rho**2. The moments are hypergeometric functions of rho**2, and
!> Euler's integrals for them are averages over w = exp(t) - 1, with t nearly exponential of rate c.
!> A variance is the difference of two moments, which loses a factor of n, and for r also of q**2.
!> So the leading terms are cancelled by algebra, and only what remains is integrated.
module corrdist_mean_and_variance
   use corrdist_elementary, only: expm1
   use corrdist_lanes, only: wp, lanes
   use corrdist_moment_coefficients, only: whole_nodes, whole_weights, half_nodes, half_weights
   implicit none(type, external)
   private
   public :: gauss_suffices, r_mean_and_variance, residual_mean_and_variance

contains

   !> Whether the rules reach rounding error. The integrands grow like exp(2t) until t = -log(q),
   !> and have poles there, so a slowly falling weight needs q away from 0.
   elemental logical function gauss_suffices(n, q)
      real(wp), intent(in) :: n, q

      gauss_suffices = n >= merge(7.0_wp, 14.0_wp, q >= 1.0_wp/32)
   end function gauss_suffices

   !> With s = sqrt(1 + q w), E r = rho E(1/s) under the weight exp(-(c - 1/2) t)/sqrt(w), and
   !>
   !>     1 - 1/s = q w/2 - q**2 w**2 (s + 2)/(2 s (1 + s)**2),    E w = 1/(2 (c - 1)).
   !>
   !> E(1 - r**2) splits likewise, and in the variance all that is not a multiple of q**2 cancels.
   pure subroutine r_mean_and_variance(n, rho, q, mean, variance)
      real(wp), dimension(lanes), intent(in) :: n, rho, q
      real(wp), intent(out) :: mean(lanes)
      real(wp), intent(out) :: variance(lanes)  !< over q**2
      real(wp), dimension(lanes) :: c, scale, t, w, s, root, weight, mass
      real(wp), dimension(lanes) :: mean_rest, square_rest, shortfall
      integer :: j

      c = (n - 1)/2
      scale = 1/(c - 0.5_wp)
      mass = 0
      mean_rest = 0
      do j = size(half_nodes), 1, -1
         t = half_nodes(j)*scale
         w = expm1(t)
         s = sqrt(1 + q*w)
         root = s*(1 + s)**2
         ! One division serves both sums.
         weight = half_weights(j)*sqrt(t*w)/(w*root)
         mass = mass + weight*root
         mean_rest = mean_rest + weight*(w*w)*(s + 2)
      end do
      mean_rest = mean_rest/(2*mass)

      scale = 1/c
      square_rest = 0
      do j = size(whole_nodes), 1, -1
         t = whole_nodes(j)*scale
         w = expm1(t)
         square_rest = square_rest + whole_weights(j)*w*(1 + w)/(1 + q*w)
      end do

      shortfall = 1/(4*(c - 1)) - q*mean_rest
      mean = rho*(1 - q*shortfall)
      variance = (1 - scale/2)*square_rest - 1/(2*(c - 1)) - rho**2*(2*mean_rest + shortfall**2)
   end subroutine r_mean_and_variance

   !> E (1 - r**2)**m = q**m (c - 1/2)_m/(c)_m F(m, m; c + m; rho**2). With g = rho**2 w/(1 + q w)
   !> and the weight exp(-c t), the first two F are 1 + E g and 1 + (c + 1) E(g (2 + g) w/(1 + w)).
   pure subroutine residual_mean_and_variance(n, rho2, mean, variance, mean_square)
      real(wp), dimension(lanes), intent(in) :: n, rho2
      real(wp), dimension(lanes), intent(out) :: mean, variance  !< of (1 - r**2)/q
      real(wp), intent(out) :: mean_square(lanes)  !< E r**2, to full relative accuracy
      real(wp), dimension(lanes) :: c, q, scale, t, w, share, g, first, second, null_mean
      integer :: j

      c = (n - 1)/2
      q = 1 - rho2
      scale = 1/c
      first = 0
      second = 0
      do j = size(whole_nodes), 1, -1
         t = whole_nodes(j)*scale
         w = expm1(t)
         share = w/((1 + w)*(1 + q*w))
         g = share*(1 + w)
         first = first + whole_weights(j)*g
         second = second + whole_weights(j)*(share*w)*(2 + rho2*g)
      end do
      first = rho2*first
      second = rho2*(c + 1)*second

      null_mean = 1 - scale/2
      mean = null_mean*(1 + first)
      variance = null_mean*((1 + second)/(2*c*(c + 1)) + null_mean*(second - first*(2 + first)))
      mean_square = scale/2 + null_mean*(rho2 - q*first)
   end subroutine residual_mean_and_variance

end module corrdist_mean_and_variance
