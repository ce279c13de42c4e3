!> The saddlepoint for the noncentral F, and its first guesses. docs/method.md derives them.
!>
!> With a = dfn/2, b = dfd/2 and mu = nc/2, the integrand of corrdist_saddle has z/(1 - z) = a x/b,
!> u = mu z and kappa = 0.
module corrdist_ncf_saddle
   use corrdist_elementary, only: exponential, expm1, log1p
   use corrdist_lanes, only: wp, lanes, all_ended
   use corrdist_normal_score, only: step_in_log_odds, step_in_effect, log_ratio_of_gammas, max_steps
   use corrdist_saddle, only: saddle, beta_log_height
   implicit none(type, external)
   private
   public :: find_saddle, log_height, nc_at, guess_log_x, guess_effect

   !> Beyond this x and its reciprocal, the tail is a constant times a power of x.
   real(wp), parameter, public :: greatest_x = 1.0e200_wp
   !> The coordinate of the effect ends where nc is 1e100 times dfn + dfd.
   real(wp), parameter, public :: last_effect = log(1.0e100_wp)

contains

   pure subroutine find_saddle(x, dfn, dfd, nc, s)
      real(wp), dimension(lanes), intent(in) :: x, dfn, dfd, nc
      type(saddle), intent(out) :: s
      real(wp), dimension(lanes) :: inverse, u, top

      s%a = dfn/2
      s%b = dfd/2
      inverse = 1/(dfd + dfn*x)
      s%z = (dfn*x)*inverse
      s%z_rest = dfd*inverse
      u = nc/2*s%z

      top = (s%a + u) + sqrt((s%a + u)**2 + 2*dfd*u)
      inverse = 1/(top + dfd)
      s%p = top*inverse
      s%p_rest = dfd*inverse
      s%odds = top/dfd
      s%share = 0
      s%share_rest = 1
      s%exponent = u/s%p
      s%curvature = s%a + 2*s%exponent + s%b*s%odds**2
      ! The one subtraction costs less than a last digit of x.
      s%offset = s%z_rest*(dfn*(x - 1) - nc)/(top + nc*s%z_rest)
   end subroutine find_saddle

   !> log M at the saddlepoint.
   pure function log_height(s, nc) result(height)
      type(saddle), intent(in) :: s
      real(wp), intent(in) :: nc(lanes)
      real(wp) :: height(lanes)

      height = beta_log_height(s) - nc/2*s%offset**2
   end function log_height

   !> The coordinate of the effect is log(1 + nc/(dfn + dfd)). Unlike log(nc), it reaches nc = 0.
   pure function nc_at(dfn, dfd, coordinate) result(nc)
      real(wp), dimension(lanes), intent(in) :: dfn, dfd, coordinate
      real(wp) :: nc(lanes)

      ! The max keeps the product out of a fused multiply-add, which gfortran 12.4 would form in
      ! some lanes only.
      nc = max((dfn + dfd)*expm1(coordinate), 0.0_wp)
   end function nc_at

   !> The log of the x whose normal score is `score`.
   pure subroutine guess_log_x(dfn, dfd, nc, score, coordinate, s)
      real(wp), dimension(lanes), intent(in) :: dfn, dfd, nc, score
      real(wp), intent(out) :: coordinate(lanes)
      type(saddle), intent(out) :: s  !< the last one tried
      real(wp) :: live(lanes)
      integer :: step

      coordinate = log_ratio_of_gammas(1 + nc/dfn, 2*(dfn + 2*nc)/(dfn + nc)**2, 2/dfd, score)
      live = 1
      do step = 1, max_steps
         call find_saddle(exponential(coordinate), dfn, dfd, nc, s)
         call step_in_log_odds(s, log_height(s, nc), score, -log(greatest_x), log(greatest_x), &
                               coordinate, live)
         if (all_ended(live)) exit
      end do
   end subroutine guess_log_x

   !> The coordinate of the effect at which x has the normal score `score`.
   pure subroutine guess_effect(x, dfn, dfd, score, coordinate, s)
      real(wp), dimension(lanes), intent(in) :: x, dfn, dfd, score
      real(wp), intent(out) :: coordinate(lanes)
      type(saddle), intent(out) :: s  !< the last one tried
      real(wp), dimension(lanes) :: nc, live
      integer :: step

      coordinate = min(log1p(max(x - 1, 0.0_wp)*dfn/(dfn + dfd)), last_effect)
      live = 1
      do step = 1, max_steps
         nc = nc_at(dfn, dfd, coordinate)
         call find_saddle(x, dfn, dfd, nc, s)
         call step_in_effect(s, log_height(s, nc), (dfn + dfd + nc)/2, score, last_effect, &
                             coordinate, live)
         if (all_ended(live)) exit
      end do
   end subroutine guess_effect

end module corrdist_ncf_saddle
