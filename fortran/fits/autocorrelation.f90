!> Whether two residuals look like time series, so that their correlation varies more than that of
!> independent rows would. docs/series.md has the method.
!>
!> Sorting independent rows by some column makes one combination of the two autocorrelated, and
!> leaves the rest of their plane as it was. So the test is of the least autocorrelated combination.
module corrdist_autocorrelation
   use, intrinsic :: iso_c_binding, only: c_bool, c_int, c_size_t
   use corrdist_jackknife, only: lane_sum
   use corrdist_lanes, only: wp, lanes
   implicit none(type, external)
   private
   public :: looks_autocorrelated, check_autocorrelation

   !> So many rows show any autocorrelation that matters.
   integer, parameter :: most_rows = 1024
   !> Lag-1 autocorrelations a and b add about the share 2ab to the variance of r.
   real(wp), parameter :: least_inflation = 0.05_wp
   real(wp), parameter :: least_score = 2.5_wp
   !> Below this 1 - r**2, the second direction of the plane is lost in rounding.
   real(wp), parameter :: least_remainder = 1.0e-11_wp
   !> The steps of a sorted sample differ from one to the next by about their own size.
   real(wp), parameter :: least_roughness = 0.65_wp

contains

   !> `looks_autocorrelated`, for C.
   pure subroutine check_autocorrelation(length, covariates, x, y, found) &
      bind(c, name="corrdist_kernel_autocorrelation")
      integer(c_size_t), value, intent(in) :: length
      integer(c_int), value, intent(in) :: covariates
      real(wp), intent(in) :: x(length), y(length)
      logical(c_bool), intent(out) :: found

      found = looks_autocorrelated(length, covariates, x, y)
   end subroutine check_autocorrelation

   !> x and y are residuals on an intercept and the covariates. A row of zeros is a gap.
   pure logical function looks_autocorrelated(length, covariates, x, y) result(found)
      integer(c_size_t), intent(in) :: length
      integer, intent(in) :: covariates
      real(wp), intent(in) :: x(length), y(length)
      real(wp) :: a(most_rows + lanes), b(most_rows + lanes)
      real(wp) :: weights(2), weakest, strongest, excess
      integer :: n, blocks

      found = .false.
      call close_gaps(length, x, y, a, b, n)
      if (n < covariates + 4) return
      blocks = (n + lanes - 1)/lanes
      call find_weakest(blocks, a, b, weakest, strongest, weights)
      if (.not. 2*weakest*strongest > least_inflation) return
      ! Centring lowers an autocorrelation by 1/n, and each covariate can move it as far either way.
      excess = abs(weakest + 1.0_wp/n) - real(covariates, wp)/(n - covariates)
      if (excess < least_score*sqrt(max(lag_variance(blocks, a, b, weights), 1.0_wp/n))) return
      ! Sorted by one variable, a curved relation leaves autocorrelation in every direction.
      if (is_sorted_sample(n, a, b, 1, 0) .or. is_sorted_sample(n, a, b, 0, 1)) return
      found = .not. is_sorted_sample(n, a, b, 1, -1)
   end function looks_autocorrelated

   !> Copy the first n rows that are no gaps, and then a block of zeros.
   pure subroutine close_gaps(length, x, y, a, b, n)
      integer(c_size_t), intent(in) :: length
      real(wp), intent(in) :: x(length), y(length)
      real(wp), intent(out) :: a(most_rows + lanes), b(most_rows + lanes)
      integer, intent(out) :: n
      integer(c_size_t) :: row

      n = int(min(length, int(most_rows, c_size_t)))
      if (count(y(:n) == 0) == 0) then
         a(:n) = x(:n)
         b(:n) = y(:n)
      else
         n = 0
         do row = 1, length
            if (y(row) == 0 .and. x(row) == 0) cycle
            n = n + 1
            a(n) = x(row)
            b(n) = y(row)
            if (n == most_rows) exit
         end do
      end if
      a(n + 1:n + lanes) = 0
      b(n + 1:n + lanes) = 0
   end subroutine close_gaps

   !> The extreme lag-1 autocorrelations in the plane of a and b, which solve an eigenproblem.
   !> The `weights` of a and b give the weakest combination, of length 1.
   pure subroutine find_weakest(blocks, a, b, weakest, strongest, weights)
      integer, intent(in) :: blocks
      real(wp), intent(in) :: a(lanes*blocks + 1), b(lanes*blocks + 1)
      real(wp), intent(out) :: weakest, strongest, weights(2)
      real(wp), dimension(lanes) :: aa, ab, bb, lag_aa, lag_ab, lag_bb
      real(wp) :: per_a, per_b, r, remainder, first, mixed, second, radius, direction(2)
      integer :: i

      aa = 0
      ab = 0
      bb = 0
      lag_aa = 0
      lag_ab = 0
      lag_bb = 0
      do i = 1, lanes*blocks, lanes
         associate (a_now => a(i:i + lanes - 1), a_next => a(i + 1:i + lanes), &
                    b_now => b(i:i + lanes - 1), b_next => b(i + 1:i + lanes))
            aa = aa + a_now**2
            ab = ab + a_now*b_now
            bb = bb + b_now**2
            lag_aa = lag_aa + a_now*a_next
            lag_ab = lag_ab + a_now*b_next + b_now*a_next
            lag_bb = lag_bb + b_now*b_next
         end associate
      end do
      per_a = 1/sqrt(lane_sum(aa))
      per_b = 1/sqrt(lane_sum(bb))
      r = lane_sum(ab)*per_a*per_b
      remainder = 1 - r*r
      weakest = 0
      strongest = 0
      weights = 0
      if (.not. remainder > least_remainder) return

      ! The symmetric lag-1 matrix of a and of what a leaves of b, each of length 1.
      first = lane_sum(lag_aa)*per_a**2
      mixed = lane_sum(lag_ab)*per_a*per_b/2
      second = (lane_sum(lag_bb)*per_b**2 - r*(2*mixed - r*first))/remainder
      mixed = (mixed - r*first)/sqrt(remainder)
      radius = sign(sqrt(((first - second)/2)**2 + mixed**2), first + second)
      weakest = (first + second)/2 - radius
      strongest = (first + second)/2 + radius
      direction = [mixed, weakest - first]
      if (abs(weakest - second) > abs(weakest - first)) direction = [weakest - second, mixed]
      if (radius == 0) direction = [1, 0]
      direction = direction/sqrt(sum(direction**2))
      direction(2) = direction(2)/sqrt(remainder)
      weights = [(direction(1) - r*direction(2))*per_a, direction(2)*per_b]
   end subroutine find_weakest

   !> The variance of that combination's lag-1 autocorrelation, if its rows are independent. Their
   !> own variances may differ.
   pure real(wp) function lag_variance(blocks, a, b, weights)
      integer, intent(in) :: blocks
      real(wp), intent(in) :: a(lanes*blocks + 1), b(lanes*blocks + 1), weights(2)
      real(wp) :: squares(lanes)
      integer :: i

      squares = 0
      do i = 1, lanes*blocks, lanes
         squares = squares + ((weights(1)*a(i:i + lanes - 1) + weights(2)*b(i:i + lanes - 1)) &
                              *(weights(1)*a(i + 1:i + lanes) + weights(2)*b(i + 1:i + lanes)))**2
      end do
      lag_variance = lane_sum(squares)
   end function lag_variance

   !> Whether a combination runs one way in ragged steps. Time, and a series that only ever grows,
   !> take smooth ones. For a response and its residual, a - b is the fit.
   pure logical function is_sorted_sample(n, a, b, of_a, of_b)
      integer, intent(in) :: n, of_a, of_b
      real(wp), intent(in) :: a(n), b(n)
      real(wp) :: rise, step, previous, roughness
      integer :: i

      is_sorted_sample = .false.
      rise = of_a*(a(n) - a(1)) + of_b*(b(n) - b(1))
      previous = of_a*(a(2) - a(1)) + of_b*(b(2) - b(1))
      roughness = 0
      do i = 2, n
         step = of_a*(a(i) - a(i - 1)) + of_b*(b(i) - b(i - 1))
         ! Rounding may have broken ties.
         if (step*rise < -least_remainder*rise**2) return
         roughness = roughness + abs(step - previous)
         previous = step
      end do
      is_sorted_sample = roughness > least_roughness*abs(rise)
   end function is_sorted_sample

end module corrdist_autocorrelation
