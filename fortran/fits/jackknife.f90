!> How far Fisher's z moves when each row is left out, from the residuals and their leverages.
!>
!> Leaving out a row with residual e and leverage h takes e**2/(1 - h) from a sum of squares. The
!> sums over rows are the first four powers of the change in z, then the squares of two Mahalanobis
!> distances, scaled to lie in [0, 1]: among all the variables, and in the plane of fit and
!> residual. A row of zeros adds nothing. docs/robust.md has the method.
!>
!> A dominant row holds nearly all of some sum of squares, so that this subtraction leaves no
!> digits. Its change is left out of the sums, and the caller must fit the other rows afresh.
module corrdist_jackknife
   use, intrinsic :: iso_c_binding, only: c_bool, c_size_t
   use corrdist_elementary, only: logarithm
   use corrdist_lanes, only: wp, lanes, all_ended
   implicit none(type, external)
   private
   public :: whole_sample, add_rows, deletion_weight, lane_sum, jackknife_sums

   integer, parameter, public :: sum_count = 6

   !> The fit of all the rows.
   type, public :: full_fit
      logical :: signed  !< whether the statistic is r, and not R**2
      real(wp) :: statistic, residual_share
      real(wp) :: shrink  !< exp(-2z)
   end type full_fit

   !> A row is dominant if the others hold less than this share.
   real(wp), parameter :: least_remainder = 1.0e-6_wp
   !> A row whose leverage is this near 1 has no residual, only rounding error.
   real(wp), parameter :: nothing = 1.0e-12_wp
   !> R**2 cannot come closer to 0 or 1 than its own rounding.
   real(wp), parameter :: rounding = 1.0e-15_wp

contains

   !> `residual_share` is 1 - R**2.
   pure type(full_fit) function whole_sample(signed, statistic, residual_share) result(fit)
      logical, intent(in) :: signed
      real(wp), intent(in) :: statistic, residual_share
      real(wp) :: r, share, square

      share = max(residual_share, rounding)
      r = statistic
      if (.not. signed) r = sqrt(statistic)
      square = (sqrt(share + r*r) + abs(r))**2
      fit = full_fit(signed, statistic, share, merge(share/square, square/share, r >= 0))
   end function whole_sample

   !> Add a block of rows to the sums. y is the residual on the covariates, of length 1 over all
   !> rows. For r, `other` is the same for x. For R**2 it is what the predictors leave of y.
   pure subroutine add_rows(fit, y, other, reduced_leverage, full_leverage, weight, full_weight, &
                            sums, dominant)
      type(full_fit), intent(in) :: fit
      real(wp), intent(in) :: y(lanes), other(lanes)
      real(wp), intent(in) :: reduced_leverage(lanes)  !< on the intercept and the covariates
      real(wp), intent(in) :: full_leverage(lanes)  !< with the predictors; for r, the same again
      real(wp), intent(in) :: weight(lanes), full_weight(lanes)  !< their `deletion_weight`
      real(wp), intent(inout) :: sums(lanes, sum_count)
      real(wp), intent(out) :: dominant(lanes)  !< 1 or 0
      real(wp), dimension(lanes) :: among_all, in_plane, along, remainder, change, square
      real(wp), dimension(lanes) :: above, below
      real(wp) :: per_residual

      per_residual = 1/fit%residual_share
      if (fit%signed) then
         among_all = weight*((y - fit%statistic*other)**2*per_residual + other**2)
         in_plane = among_all
         along = fit%statistic - weight*other*y
         ! Without the row, the pair's determinant is (1 - r**2)(1 - distance).
         remainder = 1 - among_all
      else
         square = other**2*per_residual
         among_all = weight*(max(full_leverage - reduced_leverage, 0.0_wp) + square)
         in_plane = weight*((y - other)**2*(1/max(fit%statistic, rounding)) + square)
         square = square*full_weight
         along = sqrt(max(fit%statistic - weight*y**2 + square*fit%residual_share, 0.0_wp))
         remainder = 1 - square
      end if
      dominant = merge(1.0_wp, 0.0_wp, min(remainder, 1 - full_leverage) < least_remainder)
      remainder = fit%residual_share*max(remainder, least_remainder)
      ! sinh z is along/sqrt(remainder), and exp(2|z|) is square/remainder.
      square = (sqrt(remainder + along**2) + abs(along))**2
      above = fit%shrink*merge(square, remainder, along >= 0)
      below = merge(remainder, square, along >= 0)
      change = half_log_ratio(above, below)*(1 - dominant)
      square = change**2
      sums(:, 1) = sums(:, 1) + change
      sums(:, 2) = sums(:, 2) + square
      sums(:, 3) = sums(:, 3) + square*change
      sums(:, 4) = sums(:, 4) + square**2
      sums(:, 5) = sums(:, 5) + among_all**2
      sums(:, 6) = sums(:, 6) + in_plane**2
   end subroutine add_rows

   !> It is artanh((a - b)/(a + b)), whose series is quicker where all the rows change z little.
   pure function half_log_ratio(a, b) result(y)
      real(wp), intent(in) :: a(lanes), b(lanes)
      real(wp), dimension(lanes) :: y, s, s2
      real(wp), parameter :: c(7) = 1.0_wp/[3, 5, 7, 9, 11, 13, 15]

      y = (a - b)/(a + b)
      s = y*y
      s2 = merge(1.0_wp, 0.0_wp, s > 0.01_wp)
      if (all_ended(s2)) then
         s2 = s*s
         y = y + y*s*(((c(1) + c(2)*s) + s2*(c(3) + c(4)*s)) + s2*s2*((c(5) + c(6)*s) + s2*c(7)))
      else
         y = logarithm(a/b)/2
      end if
   end function half_log_ratio

   pure function deletion_weight(leverage) result(weight)
      real(wp), intent(in) :: leverage(lanes)
      real(wp) :: weight(lanes)

      weight = merge(1.0_wp, 0.0_wp, 1 - leverage > nothing)/max(1 - leverage, nothing)
   end function deletion_weight

   !> In pairs, which is both quicker and more accurate than in order.
   pure real(wp) function lane_sum(values)
      real(wp), intent(in) :: values(lanes)
      real(wp) :: four(4)
      integer :: i

      four = 0
      do i = 0, lanes - 1, 8
         four = four + (values(i + 1:i + 4) + values(i + 5:i + 8))
      end do
      lane_sum = (four(1) + four(3)) + (four(2) + four(4))
   end function lane_sum

   !> The sums of `count` samples of `length` rows each. The arguments are those of `add_rows`.
   pure subroutine jackknife_sums(count, length, signed, statistic, residual_share, y, other, &
                                  reduced_leverage, full_leverage, sums, dominant) &
      bind(c, name="corrdist_kernel_jackknife")
      integer(c_size_t), value, intent(in) :: count, length
      logical(c_bool), value, intent(in) :: signed
      real(wp), intent(in) :: statistic(count), residual_share(count)
      real(wp), dimension(length, count), intent(in) :: y, other, reduced_leverage, full_leverage
      real(wp), intent(out) :: sums(sum_count, count)
      logical(c_bool), intent(out) :: dominant(length, count)
      real(wp) :: partial(lanes, sum_count), flags(lanes), rows(lanes, 4)
      type(full_fit) :: fit
      integer(c_size_t) :: sample, first, last
      integer :: height, i

      do sample = 1, count
         fit = whole_sample(logical(signed), statistic(sample), residual_share(sample))
         partial = 0
         do first = 1, length, lanes
            last = min(first + lanes - 1, length)
            height = int(last - first) + 1
            if (height < lanes) rows = 0
            rows(:height, 1) = y(first:last, sample)
            rows(:height, 2) = other(first:last, sample)
            rows(:height, 3) = reduced_leverage(first:last, sample)
            rows(:height, 4) = full_leverage(first:last, sample)
            call add_rows(fit, rows(:, 1), rows(:, 2), rows(:, 3), rows(:, 4), &
                          deletion_weight(rows(:, 3)), deletion_weight(rows(:, 4)), partial, flags)
            dominant(first:last, sample) = flags(:height) > 0
         end do
         do i = 1, sum_count
            sums(i, sample) = lane_sum(partial(:, i))
         end do
      end do
   end subroutine jackknife_sums

end module corrdist_jackknife
