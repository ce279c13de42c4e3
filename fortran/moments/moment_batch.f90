!> The moments for arrays of any length: the kernel that entries.c calls, at each CPU level.
module corrdist_moment_batch
   use, intrinsic :: iso_c_binding, only: c_int, c_size_t
   use corrdist_codes, only: corrdist_ok, corrdist_nan_input, corrdist_domain_error, &
                             corrdist_bad_call
   use corrdist_lanes, only: wp, lanes, not_a_number
   use corrdist_law, only: law, holds, has_design, has_effect
   use corrdist_laws, only: find_law
   implicit none(type, external)
   private
   public :: moments

   integer, parameter :: highest_order = 4

contains

   !> Whichever results are present. `raw` is the moment of that `order` about zero.
   pure subroutine moments(law_code, total, design1, design2, effect, order, raw, mean, variance, &
                           skewness, kurtosis, status, worst) &
      bind(c, name="corrdist_kernel_moments")
      integer(c_int), value, intent(in) :: law_code
      integer(c_size_t), value, intent(in) :: total
      real(wp), dimension(total), intent(in) :: design1, design2, effect
      integer(c_int), value, intent(in) :: order
      real(wp), dimension(total), intent(out), optional :: raw, mean, variance, skewness, kurtosis
      integer(c_int), intent(out), optional :: status(total)
      integer(c_int), intent(out) :: worst  !< the highest status
      type(law) :: the_law
      real(wp) :: kappa(lanes, highest_order), bound, block(lanes)
      integer(c_int) :: codes(lanes)
      integer(c_size_t) :: first, last
      integer :: length
      logical :: shape_wanted

      worst = corrdist_ok
      call find_law(law_code, the_law)
      if (order < 0 .or. order > highest_order .or. .not. associated(the_law%cumulants)) then
         worst = corrdist_bad_call
         if (present(raw)) raw = not_a_number
         if (present(status)) status = worst
         return
      end if
      shape_wanted = present(skewness) .or. present(kurtosis)
      bound = max(-the_law%support%low, the_law%support%high)
      bound = product(merge(bound, 1.0_wp, [1, 2, 3, 4] <= order))
      do first = 1, total, lanes
         last = min(first + lanes - 1, total)
         length = int(last - first) + 1
         call on_block(the_law, shape_wanted .or. order > 2, length, design1(first:last), &
                       design2(first:last), effect(first:last), kappa, codes)
         if (present(mean)) mean(first:last) = kappa(:length, 1)
         if (present(variance)) variance(first:last) = kappa(:length, 2)
         if (present(raw)) then
            block = about_zero(order, kappa, bound)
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

   pure subroutine on_block(the_law, higher, length, design1, design2, effect, kappa, codes)
      type(law), intent(in) :: the_law
      logical, intent(in) :: higher
      integer, intent(in) :: length
      real(wp), dimension(length), intent(in) :: design1, design2, effect
      real(wp), intent(out) :: kappa(lanes, highest_order)
      integer(c_int), intent(out) :: codes(lanes)
      real(wp) :: usable_design(lanes, 2), usable_effect(lanes)
      integer :: i, regular

      usable_design(:, 1) = the_law%easy_design(1)
      usable_design(:, 2) = the_law%easy_design(2)
      usable_effect = 0
      codes = corrdist_ok
      regular = 0
      do i = 1, length
         if (.not. is_regular(i)) cycle
         regular = regular + 1
         usable_design(i, 1) = design1(i)
         usable_design(i, 2) = design2(i)
         usable_effect(i) = effect(i)
      end do
      call the_law%cumulants(higher, usable_design, usable_effect, kappa)
      if (regular == length) return
      do i = 1, length
         if (is_regular(i)) cycle
         if (has_design(the_law, design1(i), design2(i)) .and. has_effect(the_law, effect(i))) then
            kappa(i, 1) = effect(i)
            kappa(i, 2:) = 0
         else
            kappa(i, :) = not_a_number
            codes(i) = merge(corrdist_nan_input, corrdist_domain_error, design1(i) /= design1(i) &
                             .or. design2(i) /= design2(i) .or. effect(i) /= effect(i))
         end if
      end do

   contains

      pure logical function is_regular(lane)
         integer, intent(in) :: lane

         is_regular = has_design(the_law, design1(lane), design2(lane)) &
                      .and. holds(the_law%regular_effects, effect(lane))
      end function is_regular

   end subroutine on_block

   pure function about_zero(order, kappa, bound) result(moment)
      integer, intent(in) :: order
      real(wp), intent(in) :: kappa(lanes, highest_order)
      real(wp), intent(in) :: bound  !< which the support sets, and rounding must not pass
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
      moment = merge(sign(bound, moment), moment, abs(moment) > bound)
   end function about_zero

end module corrdist_moment_batch
