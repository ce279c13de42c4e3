!> The integrand that R**2 and the noncentral F share, at its saddlepoint.
!> docs/method.md derives it.
!>
!> A tail is the integral of M(p)/(2 pi i (z - p)) along a path that crosses the real axis once,
!> between 0 and 1, where M(z) = 1 and
!>
!>     M(p) is proportional to p**(-a) (1 - p)**(-b) (1 + kappa/p)**b exp(u/p).
!>
!> The effect is in kappa if the predictors are random, and in u if they are fixed.
module corrdist_saddle
   use corrdist_elementary, only: log_and_deviance
   use corrdist_lanes, only: wp, lanes
   implicit none(type, external)
   private
   public :: saddle, beta_log_height

   !> Every quantity is kept with its complement, formed without subtraction.
   type :: saddle
      real(wp), dimension(lanes) :: a, b
      real(wp), dimension(lanes) :: p, p_rest  !< the saddlepoint, and 1 - p
      real(wp), dimension(lanes) :: z, z_rest  !< the pole, and 1 - z
      real(wp), dimension(lanes) :: share, share_rest  !< kappa/(kappa + p), and 1 - share
      real(wp) :: exponent(lanes)  !< u/p
      real(wp) :: odds(lanes)  !< p/(1 - p)
      real(wp) :: offset(lanes)  !< z/p - 1: positive where the upper tail is the small one
      real(wp) :: curvature(lanes)  !< p**2 times the second derivative of log M
   end type saddle

contains

   !> The part of log M at the saddlepoint that its first two factors give. The linear parts of all
   !> the factors cancel exactly and are left out, which leaves terms of one sign.
   pure function beta_log_height(s) result(height)
      type(saddle), intent(in) :: s
      real(wp), dimension(lanes) :: height, log_ratio, deviance

      call log_and_deviance(s%offset, s%z/s%p, log_ratio, deviance)
      height = -s%a*deviance
      call log_and_deviance(-s%odds*s%offset, s%z_rest/s%p_rest, log_ratio, deviance)
      height = height - s%b*deviance
   end function beta_log_height

end module corrdist_saddle
