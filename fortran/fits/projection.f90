!> Many regressions on one orthonormal basis Q, each on the rows that its own variables have.
!>
!> On those rows the Gram matrix of Q is G = I - sum(q q') over the missing rows q. With G = LL',
!> Q/L' is orthonormal there, and as L is triangular its first vectors still span the intercept and
!> the covariates. Residuals are formed one by one, so their sums of squares do not cancel.
!>
!> Nothing here judges a result: the caller does, from the `findings`.
module corrdist_projection
   use, intrinsic :: iso_c_binding, only: c_bool, c_int, c_int8_t, c_intptr_t, c_size_t
   use corrdist_autocorrelation, only: looks_autocorrelated
   use corrdist_jackknife, only: full_fit, sum_count, whole_sample, add_rows, deletion_weight, &
                                 lane_sum
   use corrdist_lanes, only: wp, lanes
   implicit none(type, external)
   private
   public :: project

   !> entries.h declares the same types.
   type, bind(c) :: projection_sizes
      integer(c_size_t) :: length  !< the number of rows
      integer(c_size_t) :: x_count, y_count  !< of variables
      integer(c_size_t) :: blocks  !< of `lanes` rows each, enough for them
      integer(c_int) :: width  !< the number of vectors in the basis
      integer(c_int) :: reduced  !< those that span the intercept and the covariates
      logical(c_bool) :: signed  !< whether to correlate x with y, and not regress y on the basis
      logical(c_bool) :: jackknife
   end type projection_sizes

   type, bind(c) :: variable_summary
      real(wp) :: mean, squares  !< on the rows used, and about that mean
      real(wp) :: unexplained  !< the share of the squares that the covariates leave
   end type variable_summary

   type, bind(c) :: findings
      real(wp) :: statistic, n
      real(wp) :: magnification  !< a bound on the norm of the inverse of G
      type(variable_summary) :: x, y
      real(wp) :: dominant_rows
      real(wp) :: autocorrelated  !< 1 if a lone fit looks so, and otherwise 0
      real(wp) :: sums(sum_count)
   end type findings

   ! The columns of the work space that have an entry for each row. A leverage has four.
   integer, parameter :: weights = 1, of_y = 2, of_other = 3, shared_leverage = 4, own_leverage = 8
   integer, parameter :: work_columns = 11

contains

   !> Fit column `x_columns(i)` of x and `y_columns(i)` of y, counted from 0, for each i.
   !> A value that is absent must be finite.
   pure subroutine project(sizes, basis, used, x, x_absent, y, y_absent, count, x_columns, &
                           y_columns, found, rows, small) bind(c, name="corrdist_kernel_project")
      type(projection_sizes), intent(in) :: sizes
      real(wp), intent(in) :: basis(lanes, sizes%blocks, sizes%width)  !< 0 in rows not used
      real(wp), intent(in) :: used(lanes*sizes%blocks)  !< 1 or 0
      real(wp), intent(in) :: x(sizes%length, sizes%x_count), y(sizes%length, sizes%y_count)
      integer(c_int8_t), intent(in) :: x_absent(sizes%length, sizes%x_count)
      integer(c_int8_t), intent(in) :: y_absent(sizes%length, sizes%y_count)
      integer(c_size_t), value, intent(in) :: count
      integer(c_intptr_t), intent(in) :: x_columns(count), y_columns(count)
      type(findings), intent(out) :: found(count)
      real(wp), intent(out) :: rows(lanes*sizes%blocks, work_columns)
      real(wp), intent(out) :: small(sizes%width, 2*sizes%width + 2)
      integer(c_size_t) :: i, length
      integer :: p, leverage
      integer(c_intptr_t) :: held_x, held_y  !< whose residuals on all the used rows are in `rows`
      real(wp) :: n_used

      length = sizes%length
      p = sizes%width
      rows = 0
      held_x = 0
      held_y = 0
      n_used = inner(sizes%blocks, used, used)
      associate (shared => small(:, 1:p), own => small(:, p + 1:2*p), scratch => small(:, 2*p + 1:))
         call set_identity(p, shared)
         call find_leverages(sizes, basis, shared, used, rows(1, shared_leverage))
         do i = 1, count
            associate (ix => x_columns(i) + 1, iy => y_columns(i) + 1, it => found(i))
               rows(:length, weights) = used(:length)*(1 - ior(x_absent(:, ix), y_absent(:, iy)))
               it%n = inner(sizes%blocks, rows(1, weights), rows(1, weights))
               it%magnification = 1
               leverage = shared_leverage
               if (it%n < n_used) then
                  call invert_own_factor(sizes, basis, used, rows(1, weights), own)
                  it%magnification = sum(own**2) - (p - 1)
                  leverage = own_leverage
                  if (sizes%jackknife) then
                     call find_leverages(sizes, basis, own, rows(1, weights), rows(1, own_leverage))
                  end if
                  held_x = 0
                  held_y = 0
                  call fit(sizes, basis, own, x(:, ix), y(:, iy), .true., .true., leverage, it, &
                           rows, scratch)
               else
                  if (ix == held_x) it%x = found(i - 1)%x
                  if (iy == held_y) it%y = found(i - 1)%y
                  call fit(sizes, basis, shared, x(:, ix), y(:, iy), ix /= held_x, iy /= held_y, &
                           leverage, it, rows, scratch)
                  if (sizes%signed) held_x = ix
                  if (sizes%signed) held_y = iy
               end if
               it%autocorrelated = 0
               if (count > 1) cycle
               if (looks_autocorrelated(length, sizes%reduced - 1, rows(1, of_y), &
                                        rows(1, of_other))) it%autocorrelated = 1
            end associate
         end do
      end associate
   end subroutine project

   pure subroutine fit(sizes, basis, inverse, x, y, new_x, new_y, leverage, it, rows, scratch)
      type(projection_sizes), intent(in) :: sizes
      real(wp), intent(in) :: basis(lanes, sizes%blocks, sizes%width)
      real(wp), intent(in) :: inverse(sizes%width, sizes%width)  !< of L
      real(wp), intent(in) :: x(sizes%length), y(sizes%length)
      logical, intent(in) :: new_x, new_y  !< if not, its residual and its summary are in place
      integer, intent(in) :: leverage  !< the first of its columns in `rows`
      type(findings), intent(inout) :: it
      real(wp), intent(inout) :: rows(lanes, sizes%blocks, work_columns)
      real(wp), intent(out) :: scratch(sizes%width, 2)
      real(wp) :: total, explained, residual, x_scale, y_scale, share
      real(wp) :: sums(lanes, sum_count), dominant(lanes), all_dominant(lanes)
      real(wp) :: unit_y(lanes), unit_other(lanes)
      type(full_fit) :: whole
      integer(c_size_t) :: b
      integer :: g, j

      g = sizes%reduced
      associate (w => rows(:, :, weights), y_left => rows(:, :, of_y), &
                 other => rows(:, :, of_other), coordinates => scratch(:, 1), beta => scratch(:, 2))
         if (new_y) then
            call centre(sizes, basis, inverse, w, it%n, y, y_left, it%y, coordinates)
            call project_out(sizes, basis, inverse, 1, g, w, coordinates, beta, y_left)
         end if
         total = inner(sizes%blocks, y_left, y_left)
         if (sizes%signed) then
            if (new_x) then
               call centre(sizes, basis, inverse, w, it%n, x, other, it%x, coordinates)
               call project_out(sizes, basis, inverse, 1, g, w, coordinates, beta, other)
            end if
            residual = inner(sizes%blocks, other, other)
            it%y%unexplained = min(total/it%y%squares, 1.0_wp)
            it%x%unexplained = min(residual/it%x%squares, 1.0_wp)
            it%statistic = inner(sizes%blocks, other, y_left)/sqrt(total*residual)
            share = (1 - it%statistic)*(1 + it%statistic)
            x_scale = 1/sqrt(residual)
         else
            other = y_left
            call project_out(sizes, basis, inverse, g + 1, sizes%width, w, coordinates, beta, other)
            residual = inner(sizes%blocks, other, other)
            explained = sum(coordinates(g + 1:)**2)
            total = explained + residual
            it%y%unexplained = total/(total + sum(coordinates(2:g)**2))
            it%x = it%y
            it%statistic = explained/total
            share = residual/total
            x_scale = 1/sqrt(total)
         end if

         sums = 0
         all_dominant = 0
         if (sizes%jackknife) then
            whole = whole_sample(logical(sizes%signed), it%statistic, share)
            y_scale = 1/sqrt(total)
            do b = 1, sizes%blocks
               unit_y = y_scale*rows(:, b, of_y)
               unit_other = x_scale*rows(:, b, of_other)
               call add_rows(whole, unit_y, unit_other, &
                             rows(:, b, leverage), rows(:, b, leverage + 1), &
                             rows(:, b, leverage + 2), rows(:, b, leverage + 3), sums, dominant)
               all_dominant = all_dominant + dominant
            end do
         end if
      end associate
      it%dominant_rows = lane_sum(all_dominant)
      do j = 1, sum_count
         it%sums(j) = lane_sum(sums(:, j))
      end do
   end subroutine fit

   !> Copy a variable less its mean, with 0 in rows of weight 0, and find its coordinates on Q/L'.
   !> The first of them is the rounding error of that mean.
   pure subroutine centre(sizes, basis, inverse, w, n, values, centred, summary, coordinates)
      type(projection_sizes), intent(in) :: sizes
      real(wp), intent(in) :: basis(lanes, sizes%blocks, sizes%width)
      real(wp), intent(in) :: inverse(sizes%width, sizes%width), w(lanes*sizes%blocks), n
      real(wp), intent(in) :: values(sizes%length)
      real(wp), intent(inout) :: centred(lanes*sizes%blocks)  !< finite past the last row
      type(variable_summary), intent(out) :: summary
      real(wp), intent(out) :: coordinates(sizes%width)
      integer :: j

      centred(:sizes%length) = values
      centred(sizes%length + 1:) = 0
      summary%mean = inner(sizes%blocks, centred, w)/n
      centred = (centred - summary%mean)*w
      do j = 1, sizes%width
         coordinates(j) = inner(sizes%blocks, centred, basis(1, 1, j))
      end do
      do j = sizes%width, 1, -1
         coordinates(j) = dot_product(inverse(j, :j), coordinates(:j))
      end do
      summary%squares = inner(sizes%blocks, centred, centred) - coordinates(1)**2
      summary%unexplained = 1
   end subroutine centre

   !> Subtract the parts along the vectors `first` to `last` of Q/L'.
   pure subroutine project_out(sizes, basis, inverse, first, last, w, coordinates, coefficients, &
                               values)
      type(projection_sizes), intent(in) :: sizes
      real(wp), intent(in) :: basis(lanes, sizes%blocks, sizes%width)
      real(wp), intent(in) :: inverse(sizes%width, sizes%width)
      integer, intent(in) :: first, last
      real(wp), intent(in) :: w(lanes, sizes%blocks), coordinates(sizes%width)
      real(wp), intent(out) :: coefficients(sizes%width)  !< on Q itself
      real(wp), intent(inout) :: values(lanes, sizes%blocks)
      real(wp) :: fitted(lanes)
      integer(c_size_t) :: b
      integer :: j

      do j = 1, last
         coefficients(j) = dot_product(inverse(first:last, j), coordinates(first:last))
      end do
      do b = 1, sizes%blocks
         fitted = coefficients(1)*basis(:, b, 1)
         do j = 2, last
            fitted = fitted + coefficients(j)*basis(:, b, j)
         end do
         values(:, b) = values(:, b) - w(:, b)*fitted
      end do
   end subroutine project_out

   !> The inverse of L. It holds NaN or huge values if the rows that are left lack full rank.
   pure subroutine invert_own_factor(sizes, basis, used, w, a)
      type(projection_sizes), intent(in) :: sizes
      real(wp), intent(in) :: basis(lanes*sizes%blocks, sizes%width)
      real(wp), intent(in) :: used(sizes%length), w(sizes%length)
      real(wp), intent(out) :: a(sizes%width, sizes%width)
      integer(c_size_t) :: row
      integer :: i, j, p

      p = sizes%width
      call set_identity(p, a)
      do row = 1, sizes%length
         if (w(row) == used(row)) cycle
         do j = 1, p
            do i = j, p
               a(i, j) = a(i, j) - basis(row, i)*basis(row, j)
            end do
         end do
      end do
      ! Cholesky's method, which leaves the reciprocals of the pivots on the diagonal.
      do j = 1, p
         a(j, j) = 1/sqrt(a(j, j) - dot_product(a(j, :j - 1), a(j, :j - 1)))
         do i = j + 1, p
            a(i, j) = (a(i, j) - dot_product(a(i, :j - 1), a(j, :j - 1)))*a(j, j)
         end do
      end do
      do j = 1, p
         do i = j + 1, p
            a(i, j) = -a(i, i)*dot_product(a(i, j:i - 1), a(j:i - 1, j))
         end do
      end do
   end subroutine invert_own_factor

   !> Those on the intercept and the covariates, those on the whole basis, then the weights of both.
   pure subroutine find_leverages(sizes, basis, inverse, w, leverages)
      type(projection_sizes), intent(in) :: sizes
      real(wp), intent(in) :: basis(lanes, sizes%blocks, sizes%width)
      real(wp), intent(in) :: inverse(sizes%width, sizes%width), w(lanes, sizes%blocks)
      real(wp), intent(inout) :: leverages(lanes, sizes%blocks, 4)
      real(wp) :: vector(lanes), squares(lanes)
      integer(c_size_t) :: b
      integer :: i, j

      do b = 1, sizes%blocks
         squares = (inverse(1, 1)*basis(:, b, 1))**2
         leverages(:, b, 1) = squares*w(:, b)
         do i = 2, sizes%width
            vector = inverse(i, 1)*basis(:, b, 1)
            do j = 2, i
               vector = vector + inverse(i, j)*basis(:, b, j)
            end do
            squares = squares + vector**2
            if (i == sizes%reduced) leverages(:, b, 1) = squares*w(:, b)
         end do
         leverages(:, b, 2) = squares*w(:, b)
         leverages(:, b, 3) = deletion_weight(leverages(:, b, 1))
         if (sizes%signed) cycle
         leverages(:, b, 4) = deletion_weight(leverages(:, b, 2))
      end do
   end subroutine find_leverages

   pure subroutine set_identity(p, a)
      integer, intent(in) :: p
      real(wp), intent(out) :: a(p, p)
      integer :: j

      a = 0
      do j = 1, p
         a(j, j) = 1
      end do
   end subroutine set_identity

   pure real(wp) function inner(blocks, a, b)
      integer(c_size_t), intent(in) :: blocks
      real(wp), intent(in) :: a(lanes, blocks), b(lanes, blocks)
      real(wp) :: partial(lanes)
      integer(c_size_t) :: i

      partial = a(:, 1)*b(:, 1)
      do i = 2, blocks
         partial = partial + a(:, i)*b(:, i)
      end do
      inner = lane_sum(partial)
   end function inner

end module corrdist_projection
