!> The first four cumulants of r and of R**2 on one block, each by the method that suits it.
!>
!> Both come from the law of r. For 1 - R**2 is distributed as (1 - r**2) B, where r has the same n
!> and rho**2, and B is an independent Beta((n - k - 1)/2, (k - 1)/2) for the other predictors.
module corrdist_cumulants
   use corrdist_lanes, only: wp, lanes
   use corrdist_mean_and_variance, only: gauss_suffices, r_mean_and_variance, &
                                         residual_mean_and_variance
   use corrdist_moment_coefficients, only: series_terms, r_third, r_fourth, residual_third, &
                                           residual_fourth
   use corrdist_small_sample, only: r_by_quadrature, residual_by_quadrature
   implicit none(type, external)
   private
   public :: pearson_cumulants, r2_cumulants

   !> From here on the series give the third and fourth cumulants to rounding error.
   real(wp), parameter :: large_n = 60

contains

   !> For |rho| < 1. Cumulants 3 and 4 mean nothing unless `higher` asks for them.
   pure function pearson_cumulants(higher, n, rho) result(kappa)
      logical, intent(in) :: higher
      real(wp), dimension(lanes), intent(in) :: n, rho
      real(wp) :: kappa(lanes, 4), q(lanes), one(4)
      integer :: i, first

      q = (1 - rho)*(1 + rho)
      call r_mean_and_variance(n, rho, q, kappa(:, 1), kappa(:, 2))
      kappa(:, 3:) = 0
      if (higher) then
         kappa(:, 3) = rho*series(r_third, n, rho**2)
         kappa(:, 4) = series(r_fourth, n, rho**2)
      end if
      do i = 1, lanes
         first = first_by_quadrature(higher, n(i), q(i))
         if (first > 4) cycle
         one = r_by_quadrature(n(i), rho(i))
         kappa(i, first:) = one(first:)
      end do
      kappa(:, 2) = kappa(:, 2)*q**2
      kappa(:, 3) = kappa(:, 3)*q**3
      kappa(:, 4) = kappa(:, 4)*q**4
   end function pearson_cumulants

   !> For rho2 < 1. Cumulants 3 and 4 mean nothing unless `higher` asks for them.
   pure function r2_cumulants(higher, n, k, rho2) result(kappa)
      logical, intent(in) :: higher
      real(wp), dimension(lanes), intent(in) :: n, k, rho2
      real(wp) :: kappa(lanes, 4), u(lanes, 4), one(4), square
      real(wp), dimension(lanes) :: mean_square, freedom, unexplained
      integer :: i, first

      call residual_mean_and_variance(n, rho2, u(:, 1), u(:, 2), mean_square)
      u(:, 3:) = 0
      if (higher) then
         u(:, 3) = series(residual_third, n, rho2)
         u(:, 4) = series(residual_fourth, n, rho2)
      end if
      do i = 1, lanes
         first = first_by_quadrature(higher, n(i), 1 - rho2(i))
         if (first > 4) cycle
         call residual_by_quadrature(n(i), rho2(i), one, square)
         u(i, first:) = one(first:)
         if (first == 1) mean_square(i) = square
      end do

      freedom = n - k - 1
      unexplained = (1 - rho2)*u(:, 1)*freedom/(n - 2)
      ! Subtraction would lose a small mean, which E r**2 gives as a sum of positive terms.
      kappa(:, 1) = merge(1 - unexplained, (k - 1 + freedom*mean_square)/(n - 2), &
                          unexplained < 0.5_wp)
      call times_beta(u(:, 2)/u(:, 1)**2, u(:, 3)/u(:, 1)**3, u(:, 4)/u(:, 1)**4, freedom/2, &
                      (k - 1)/2, kappa(:, 2), kappa(:, 3), kappa(:, 4))
      kappa(:, 2) = kappa(:, 2)*unexplained**2
      kappa(:, 3) = -kappa(:, 3)*unexplained**3
      kappa(:, 4) = kappa(:, 4)*unexplained**4
   end function r2_cumulants

   !> The lowest cumulant that must come from the quadrature over r, or 5 if none must.
   pure integer function first_by_quadrature(higher, n, q) result(first)
      logical, intent(in) :: higher
      real(wp), intent(in) :: n, q

      first = merge(3, 5, higher .and. n < large_n)
      if (.not. gauss_suffices(n, q)) first = 1
   end function first_by_quadrature

   !> Sum one of the series of corrdist_moment_coefficients.
   pure function series(coefficients, n, rho2) result(total)
      real(wp), intent(in) :: coefficients(series_terms*(series_terms + 1)/2), n(lanes), rho2(lanes)
      real(wp), dimension(lanes) :: total, small, row
      integer :: power, start, j

      small = 0.25_wp/(n - 1)
      total = 0
      do power = series_terms - 1, 0, -1
         start = power*(power + 1)/2 + 1
         row = 0
         do j = power, 0, -1
            row = row*rho2 + coefficients(start + j)
         end do
         total = total*small + row
      end do
   end function series

   !> Cumulants 2 to 4 of U V, from those of U. V is an independent Beta(a, b) variable, and each is
   !> divided by its mean.
   pure subroutine times_beta(u2, u3, u4, a, b, k2, k3, k4)
      real(wp), dimension(lanes), intent(in) :: u2, u3, u4, a, b
      real(wp), dimension(lanes), intent(out) :: k2, k3, k4
      real(wp), dimension(lanes) :: s, v2, v3, v4

      s = a + b
      v2 = b/(a*(s + 1))
      v3 = 2*v2*(b - a)/(a*(s + 2))
      v4 = 6*v2*((a - b)**2/(s + 2) - a*b/(s + 1))/(a**2*(s + 3))
      k2 = u2 + v2 + u2*v2
      k3 = u3*(1 + 3*v2) + v3*(1 + 3*u2) + u3*v3 + 6*u2*v2
      k4 = u4*(1 + 6*v2 + 4*v3 + 3*v2**2) + v4*(1 + 6*u2 + 4*u3 + 3*u2**2) + u4*v4 &
           + 12*(u3*v3 + u3*v2*(1 + v2) + v3*u2*(1 + u2)) + 6*u2*v2*(2*u2 + 2*v2 + u2*v2)
   end subroutine times_beta

end module corrdist_cumulants
