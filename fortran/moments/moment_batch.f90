!> The moments for arrays of any length: the kernel that entries.c calls, at each CPU level.
module corrdist_moment_batch
   use, intrinsic :: iso_c_binding, only: c_int, c_size_t
   use corrdist_codes, only: corrdist_cdf, corrdist_ok, corrdist_nan_input, &
                             corrdist_domain_error, corrdist_bad_call
   use corrdist_cumulants, only: pearson_cumulants, r2_cumulants
   use corrdist_edges, only: is_interior
   use corrdist_lanes, only: wp, lanes, not_a_number
   implicit none(type, external)
   private
   public :: moments

   integer, parameter :: highest_order = 4

contains

   !> Whichever results are present, for R**2, or for r if k is absent. `raw` is the moment of
   !> that `order` about zero.
   pure subroutine moments(total, n, k, effect, order, raw, mean, variance, skewness, kurtosis, &
                           status, worst) bind(c, name="corrdist_kernel_moments")
      integer(c_size_t), value, intent(in) :: total
      real(wp), intent(in) :: n(total), effect(total)
      real(wp), intent(in), optional :: k(total)
      integer(c_int), value, intent(in) :: order
      real(wp), dimension(total), intent(out), optional :: raw, mean, variance, skewness, kurtosis
      integer(c_int), intent(out), optional :: status(total)
      integer(c_int), intent(out) :: worst  !< the highest status
      real(wp) :: kappa(lanes, highest_order), predictors(lanes), block(lanes)
      integer(c_int) :: codes(lanes)
      integer(c_size_t) :: first, last
      integer :: length
      logical :: shape_wanted

      worst = corrdist_ok
      if (order < 0 .or. order > highest_order) then
         worst = corrdist_bad_call
         if (present(raw)) raw = not_a_number
         if (present(status)) status = worst
         return
      end if
      shape_wanted = present(skewness) .or. present(kurtosis)
      predictors = 1
      do first = 1, total, lanes
         last = min(first + lanes - 1, total)
         length = int(last - first) + 1
         if (present(k)) predictors(:length) = k(first:last)
         call on_block(present(k), shape_wanted .or. order > 2, length, n(first:last), predictors, &
                       effect(first:last), kappa, codes)
         if (present(mean)) mean(first:last) = kappa(:length, 1)
         if (present(variance)) variance(first:last) = kappa(:length, 2)
         if (present(raw)) then
            block = about_zero(order, kappa)
            raw(first:last) = block(:length)
         end if
         if (shape_wanted) then
            ! A single point has no shape.
            codes = merge(corrdist_domain_error, codes, kappa(:, 2) == 0)
            block = kappa(:, 3)/kappa(:, 2)/sqrt(kappa(:, 2))
            if (present(skewness)) skewness(first:last) = block(:length)
            block = kappa(:, 4)/kappa(:, 2)**2
            if (present(kurtosis)) kurtosis(first:last) = block(:length)
         end if
         worst = max(worst, maxval(codes(:length)))
         if (present(status)) status(first:last) = codes(:length)
      end do
   end subroutine moments

   pure subroutine on_block(is_r2, higher, length, n, k, effect, kappa, codes)
      logical, intent(in) :: is_r2, higher
      integer, intent(in) :: length
      real(wp), dimension(length), intent(in) :: n, k, effect
      real(wp), intent(out) :: kappa(lanes, highest_order)
      integer(c_int), intent(out) :: codes(lanes)
      real(wp), dimension(lanes) :: usable_n, usable_k, usable_effect
      integer :: i

      ! Lanes with nothing to compute get a cheap case.
      usable_n = 1000
      usable_k = 1
      usable_effect = 0
      codes = corrdist_ok
      do i = 1, length
         codes(i) = status_of(merge(0.0_wp, -1.0_wp, is_r2), n(i), k(i), effect(i))
         if (codes(i) /= corrdist_ok .or. abs(effect(i)) == 1) cycle
         usable_n(i) = n(i)
         usable_k(i) = k(i)
         usable_effect(i) = effect(i)
      end do
      if (is_r2) then
         kappa = r2_cumulants(higher, usable_n, usable_k, usable_effect)
      else
         kappa = pearson_cumulants(higher, usable_n, usable_effect)
      end if
      do i = 1, length
         if (codes(i) /= corrdist_ok) then
            kappa(i, :) = not_a_number
         else if (abs(effect(i)) == 1) then
            kappa(i, 1) = effect(i)
            kappa(i, 2:) = 0
         end if
      end do
   end subroutine on_block

   pure integer(c_int) function status_of(bottom, n, k, effect) result(code)
      real(wp), intent(in) :: bottom, n, k, effect

      ! With an ordinary x and population value, is_interior judges the design alone.
      if (is_interior(bottom, corrdist_cdf, 0.5_wp, n, k, 0.5_wp) &
          .and. effect >= bottom .and. effect <= 1) then
         code = corrdist_ok
      else if (n /= n .or. k /= k .or. effect /= effect) then
         code = corrdist_nan_input
      else
         code = corrdist_domain_error
      end if
   end function status_of

   pure function about_zero(order, kappa) result(moment)
      integer, intent(in) :: order
      real(wp), intent(in) :: kappa(lanes, highest_order)
      real(wp) :: moment(lanes)

      associate (k1 => kappa(:, 1), k2 => kappa(:, 2), k3 => kappa(:, 3), k4 => kappa(:, 4))
         select case (order)
         case (0)
            moment = merge(1.0_wp, k1, k1 == k1)
         case (1)
            moment = k1
         case (2)
            moment = k2 + k1**2
         case (3)
            moment = k3 + k1*(3*k2 + k1**2)
         case default
            moment = k4 + 4*k3*k1 + 3*k2**2 + k1**2*(6*k2 + k1**2)
         end select
      end associate
      moment = merge(sign(1.0_wp, moment), moment, abs(moment) > 1)
   end function about_zero

end module corrdist_moment_batch
