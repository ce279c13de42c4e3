!> The saddlepoint of the contour integral for R**2. docs/method.md derives what is used here.
!>
!> With a = k/2, b = (n - k - 1)/2, c = a + b, u = rho2*x, kappa = u/(1 - u) and
!> z = x (1 - rho2)/(1 - u), a tail of R**2 is the integral of M(p)/(2 pi i (z - p)) along a path
!> that crosses the real axis once, between 0 and 1, where M(z) = 1 and
!>
!>     M(p) is proportional to p**(-a) (1 + kappa/p)**b (1 - p)**(-b).
module corrdist_r2_saddle
   use corrdist_elementary, only: log_and_deviance
   use corrdist_lanes, only: wp, lanes
   use corrdist_point, only: point
   implicit none(type, external)
   private
   public :: saddle, saddle_at, log_height

   !> Every quantity is kept with its complement, formed without subtraction.
   type :: saddle
      real(wp), dimension(lanes) :: a, b
      real(wp), dimension(lanes) :: p, p_rest  !< the saddlepoint, and 1 - p
      real(wp), dimension(lanes) :: z, z_rest  !< the pole, and 1 - z
      real(wp), dimension(lanes) :: share, share_rest  !< kappa/(kappa + p), and 1 - share
      real(wp) :: odds(lanes)  !< p/(1 - p)
      real(wp) :: offset(lanes)  !< z/p - 1: positive where the upper tail is the small one
      real(wp) :: curvature(lanes)  !< p**2 times the second derivative of log M
   end type saddle

contains

   pure type(saddle) function saddle_at(x, n, k, rho2) result(s)
      type(point), intent(in) :: x, rho2
      real(wp), intent(in) :: n(lanes), k(lanes)
      real(wp), dimension(lanes) :: c, u, u_rest, inverse, root, total, excess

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
      s%p = (s%a + root)/total
      s%p_rest = 2*s%b/total
      s%odds = (s%a + root)/(2*s%b)
      s%share = u/(u + s%p*u_rest)
      s%share_rest = s%p*u_rest/(u + s%p*u_rest)
      s%curvature = s%a + s%b*(s%share*(1 + s%share_rest) + s%odds**2)

      ! z - p is a multiple of this, whose one subtraction costs less than a last digit of x.
      excess = merge(c*(x%value - rho2%value) - s%a*rho2%below, s%b*rho2%below - c*x%below, &
                     x%value < 0.5_wp)
      s%offset = excess*total*inverse/(c*((s%a + root) + 2*s%b*rho2%value))
   end function saddle_at

   !> log M at the saddlepoint, as three terms of one sign: their linear parts cancel exactly.
   pure function log_height(s, rho2) result(height)
      type(saddle), intent(in) :: s
      type(point), intent(in) :: rho2
      real(wp), dimension(lanes) :: height, ratio, change, log_ratio, deviance

      ratio = s%z/s%p
      call log_and_deviance(s%offset, ratio, log_ratio, deviance)
      height = -s%a*deviance
      call log_and_deviance(-s%odds*s%offset, s%z_rest/s%p_rest, log_ratio, deviance)
      height = height - s%b*deviance
      change = -s%share*s%offset/ratio
      call log_and_deviance(change, s%share_rest/rho2%below, log_ratio, deviance)
      height = height - s%b*merge(-change*s%offset - deviance, log_ratio + s%share*s%offset, &
                                  abs(change) < 0.5_wp)
   end function log_height

end module corrdist_r2_saddle
