!> The moments for Fortran callers. The other modules of this folder are not for them.
!>
!>     call r2_stats(n, k, rho2, mean=m, variance=v)
!>     call pearson_stats(pearson_code, n, n, rho, m, v, skewness, kurtosis, status)
!>     call r2_moment(order, n, k, rho2, value, status)
!>
!> The arguments are all scalars or all arrays of one size; arrays are much faster per element.
!> Every result of the stats routines is optional, and skewness and kurtosis cost more than the
!> others. A moment is about zero, of order 0 to 4. The statuses are those of corrdist_exact.
module corrdist_moments
   use, intrinsic :: iso_c_binding, only: c_int, c_size_t
   use corrdist_codes, only: corrdist_bad_call, r2_code, pearson_code
   use corrdist_lanes, only: wp, not_a_number
   implicit none(type, external)
   private
   public :: r2_stats, pearson_stats, r2_moment, pearson_moment

   interface r2_stats
      module procedure r2_stats_of_scalars, r2_stats_of_arrays
   end interface r2_stats

   interface pearson_stats
      module procedure pearson_stats_of_scalars, pearson_stats_of_arrays
   end interface pearson_stats

   interface r2_moment
      module procedure r2_moment_of_scalars, r2_moment_of_arrays
   end interface r2_moment

   interface pearson_moment
      module procedure pearson_moment_of_scalars, pearson_moment_of_arrays
   end interface pearson_moment

   interface
      pure subroutine find_moments(law, total, design1, design2, effect, order, raw, mean, &
                                   variance, skewness, kurtosis, status) &
         bind(c, name="corrdist_find_moments")
         import :: c_int, c_size_t, wp
         implicit none(type, external)
         integer(c_size_t), value, intent(in) :: total
         real(wp), intent(in) :: design1(total), design2(total), effect(total)
         integer(c_int), value, intent(in) :: law, order
         real(wp), dimension(total), intent(out), optional :: raw, mean, variance
         real(wp), dimension(total), intent(out), optional :: skewness, kurtosis
         integer(c_int), intent(out), optional :: status(total)
      end subroutine find_moments
   end interface

contains

   pure subroutine r2_stats_of_arrays(n, k, rho2, mean, variance, skewness, kurtosis, status)
      real(wp), contiguous, intent(in) :: n(:), k(:), rho2(:)
      real(wp), contiguous, intent(out), optional :: mean(:), variance(:), skewness(:), kurtosis(:)
      integer(c_int), contiguous, intent(out), optional :: status(:)

      call of_arrays(r2_code, n, k, rho2, 0, mean, variance, skewness, kurtosis, status)
   end subroutine r2_stats_of_arrays

   pure subroutine pearson_stats_of_arrays(n, rho, mean, variance, skewness, kurtosis, status)
      real(wp), contiguous, intent(in) :: n(:), rho(:)
      real(wp), contiguous, intent(out), optional :: mean(:), variance(:), skewness(:), kurtosis(:)
      integer(c_int), contiguous, intent(out), optional :: status(:)

      call of_arrays(pearson_code, n, n, rho, 0, mean, variance, skewness, kurtosis, status)
   end subroutine pearson_stats_of_arrays

   pure subroutine r2_moment_of_arrays(order, n, k, rho2, value, status)
      integer(c_int), intent(in) :: order
      real(wp), contiguous, intent(in) :: n(:), k(:), rho2(:)
      real(wp), contiguous, intent(out) :: value(:)
      integer(c_int), contiguous, intent(out), optional :: status(:)

      call of_arrays(r2_code, n, k, rho2, order, status=status, raw=value)
   end subroutine r2_moment_of_arrays

   pure subroutine pearson_moment_of_arrays(order, n, rho, value, status)
      integer(c_int), intent(in) :: order
      real(wp), contiguous, intent(in) :: n(:), rho(:)
      real(wp), contiguous, intent(out) :: value(:)
      integer(c_int), contiguous, intent(out), optional :: status(:)

      call of_arrays(pearson_code, n, n, rho, order, status=status, raw=value)
   end subroutine pearson_moment_of_arrays

   pure subroutine r2_stats_of_scalars(n, k, rho2, mean, variance, skewness, kurtosis, status)
      real(wp), intent(in) :: n, k, rho2
      real(wp), intent(out), optional :: mean, variance, skewness, kurtosis
      integer(c_int), intent(out), optional :: status

      call of_scalars(r2_code, n, k, rho2, 0, mean, variance, skewness, kurtosis, status)
   end subroutine r2_stats_of_scalars

   pure subroutine pearson_stats_of_scalars(n, rho, mean, variance, skewness, kurtosis, status)
      real(wp), intent(in) :: n, rho
      real(wp), intent(out), optional :: mean, variance, skewness, kurtosis
      integer(c_int), intent(out), optional :: status

      call of_scalars(pearson_code, n, n, rho, 0, mean, variance, skewness, kurtosis, status)
   end subroutine pearson_stats_of_scalars

   pure subroutine r2_moment_of_scalars(order, n, k, rho2, value, status)
      integer(c_int), intent(in) :: order
      real(wp), intent(in) :: n, k, rho2
      real(wp), intent(out) :: value
      integer(c_int), intent(out), optional :: status

      call of_scalars(r2_code, n, k, rho2, order, status=status, raw=value)
   end subroutine r2_moment_of_scalars

   pure subroutine pearson_moment_of_scalars(order, n, rho, value, status)
      integer(c_int), intent(in) :: order
      real(wp), intent(in) :: n, rho
      real(wp), intent(out) :: value
      integer(c_int), intent(out), optional :: status

      call of_scalars(pearson_code, n, n, rho, order, status=status, raw=value)
   end subroutine pearson_moment_of_scalars

   pure subroutine of_scalars(law, design1, design2, effect, order, mean, variance, skewness, &
                              kurtosis, status, raw)
      real(wp), intent(in) :: design1, design2, effect
      integer(c_int), intent(in) :: law, order
      real(wp), intent(out), optional :: mean, variance, skewness, kurtosis, raw
      integer(c_int), intent(out), optional :: status
      real(wp) :: found(0:4)
      integer(c_int) :: code(1)

      if (present(skewness) .or. present(kurtosis)) then
         call find_moments(law, 1_c_size_t, [design1], [design2], [effect], order, found(0), &
                           found(1), found(2), found(3), found(4), code)
      else
         call find_moments(law, 1_c_size_t, [design1], [design2], [effect], order, found(0), &
                           found(1), found(2), status=code)
      end if
      if (present(raw)) raw = found(0)
      if (present(mean)) mean = found(1)
      if (present(variance)) variance = found(2)
      if (present(skewness)) skewness = found(3)
      if (present(kurtosis)) kurtosis = found(4)
      if (present(status)) status = code(1)
   end subroutine of_scalars

   pure subroutine of_arrays(law, design1, design2, effect, order, mean, variance, skewness, &
                              kurtosis, status, raw)
      real(wp), contiguous, intent(in) :: design1(:), design2(:), effect(:)
      integer(c_int), intent(in) :: law, order
      real(wp), contiguous, intent(out), optional :: mean(:), variance(:), skewness(:), kurtosis(:)
      integer(c_int), contiguous, intent(out), optional :: status(:)
      real(wp), contiguous, intent(out), optional :: raw(:)
      integer(c_size_t) :: total
      logical :: alike

      total = size(design1, kind=c_size_t)
      alike = fits(effect) .and. fits(design2) .and. fits(raw) .and. fits(mean) &
              .and. fits(variance) .and. fits(skewness) .and. fits(kurtosis)
      if (present(status)) alike = alike .and. size(status, kind=c_size_t) == total
      if (alike) then
         call find_moments(law, total, design1, design2, effect, order, raw, mean, variance, &
                           skewness, kurtosis, status)
         return
      end if
      if (present(raw)) raw = not_a_number
      if (present(mean)) mean = not_a_number
      if (present(variance)) variance = not_a_number
      if (present(skewness)) skewness = not_a_number
      if (present(kurtosis)) kurtosis = not_a_number
      if (present(status)) status = corrdist_bad_call

   contains

      pure logical function fits(array)
         real(wp), intent(in), optional :: array(:)

         fits = .true.
         if (present(array)) fits = size(array, kind=c_size_t) == total
      end function fits

   end subroutine of_arrays

end module corrdist_moments
