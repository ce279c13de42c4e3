!> The saddlepoint of the contour integral for R**2. docs/method.md derives what is used here.
!>
!> With a = k/2 and b = (n - k - 1)/2, the integrand of corrdist_saddle has no exponential factor,
!> kappa = u/(1 - u) and z = x (1 - rho2)/(1 - u), where u = rho2*x.
module corrdist_r2_saddle
   use corrdist_elementary, only: log_and_deviance
   use corrdist_lanes, only: wp, lanes
   use corrdist_point, only: point
   use corrdist_saddle, only: saddle, beta_log_height
   implicit none(type, external)
   private
   public :: find_saddle, log_height

contains

   pure subroutine find_saddle(x, n, k, rho2, s)
      type(point), intent(in) :: x, rho2
      real(wp), intent(in) :: n(lanes), k(lanes)
      type(saddle), intent(out) :: s
      real(wp), dimension(lanes) :: c, u, u_rest, inverse, root, total, part, excess

      s%a = k/2
      s%b = (n - k - 1)/2
      c = s%a + s%b
      u = rho2%value*x%value
      u_rest = rho2%below + rho2%value*x%below
      inverse = 1/u_rest
      s%z = x%value*rho2%below*inverse
      s%z_rest = x%below*inverse

      root = sqrt(s%a**2 + 4*s%b*c*u)
      total = s%b + c + root
      part = 1/total
      s%p = (s%a + root)*part
      s%p_rest = 2*s%b*part
      s%odds = (s%a + root)/(2*s%b)
      part = 1/(u + s%p*u_rest)
      s%share = u*part
      s%share_rest = s%p*u_rest*part
      s%exponent = 0
      s%curvature = s%a + s%b*(s%share*(1 + s%share_rest) + s%odds**2)

      ! z - p is a multiple of this, whose one subtraction costs less than a last digit of x.
      excess = merge(c*(x%value - rho2%value) - s%a*rho2%below, s%b*rho2%below - c*x%below, &
                     x%value < 0.5_wp)
      s%offset = excess*total*inverse/(c*((s%a + root) + 2*s%b*rho2%value))
   end subroutine find_saddle

   !> log M at the saddlepoint.
   pure function log_height(s, rho2) result(height)
      type(saddle), intent(in) :: s
      type(point), intent(in) :: rho2
      real(wp), dimension(lanes) :: height, change, log_ratio, deviance

      change = -s%share*s%offset*s%p/s%z
      call log_and_deviance(change, s%share_rest/rho2%below, log_ratio, deviance)
      height = beta_log_height(s) - s%b*merge(-change*s%offset - deviance, &
                                              log_ratio + s%share*s%offset, abs(change) < 0.5_wp)
   end function log_height

end module corrdist_r2_saddle
