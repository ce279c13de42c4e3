!> From arrays of any length to blocks: settle the edges, group the rest by effort, and compute.
module corrdist_batch
   use, intrinsic :: iso_c_binding, only: c_int, c_size_t
   use corrdist_cases, only: cases
   use corrdist_codes, only: corrdist_cdf, corrdist_effect_from_sf, corrdist_ok, &
                             corrdist_not_converged, corrdist_bad_call
   use corrdist_edges, only: is_interior, settle
   use corrdist_lanes, only: wp, lanes, not_a_number
   use corrdist_pearson_law, only: pearson_plan, pearson_block
   use corrdist_r2_law, only: r2_plan, r2_block
   implicit none(type, external)
   private
   public :: evaluate

   !> Elements that are sorted together. A block costs what its hardest lane costs, so more is
   !> better, as long as they stay in the cache and their indices fit on a thread's stack.
   integer, parameter :: group_size = 2048
   integer, parameter :: effort_levels = 64

contains

   !> One function of R**2, or of r if k is absent.
   pure subroutine evaluate(verb, total, first, n, k, last, value, status, worst)
      integer(c_int), intent(in) :: verb
      integer(c_size_t), intent(in) :: total
      real(wp), intent(in) :: first(total), n(total), last(total)
      real(wp), intent(in), optional :: k(total)
      real(wp), intent(out) :: value(total)
      integer(c_int), intent(out), optional :: status(total)
      integer(c_int), intent(out) :: worst  !< the highest status
      integer(c_int) :: codes(group_size)
      real(wp) :: predictors(group_size)
      integer(c_size_t) :: start, finish
      integer :: length

      worst = corrdist_ok
      if (verb < corrdist_cdf .or. verb > corrdist_effect_from_sf) then
         worst = corrdist_bad_call
         value = not_a_number
         if (present(status)) status = worst
         return
      end if
      do start = 1, total, group_size
         finish = min(start + group_size - 1, total)
         length = int(finish - start) + 1
         if (present(k)) then
            predictors(:length) = k(start:finish)
         else
            predictors(:length) = 1
         end if
         call evaluate_group(present(k), verb, length, first(start:finish), n(start:finish), &
                             predictors, last(start:finish), value(start:finish), codes)
         worst = max(worst, maxval(codes(:length)))
         if (present(status)) status(start:finish) = codes(:length)
      end do
   end subroutine evaluate

   pure subroutine evaluate_group(is_r2, verb, length, first, n, k, last, value, status)
      logical, intent(in) :: is_r2
      integer, intent(in) :: verb, length
      real(wp), dimension(length), intent(in) :: first, n, k, last
      real(wp), intent(out) :: value(length)
      integer(c_int), intent(out) :: status(length)
      integer :: waiting(group_size + lanes), level(group_size + lanes), pending, start, i
      real(wp) :: bottom, guess(group_size), block(lanes), effort(lanes)
      logical :: settled

      bottom = merge(0.0_wp, -1.0_wp, is_r2)
      status = corrdist_ok
      pending = 0
      do i = 1, length
         if (.not. is_interior(bottom, verb, first(i), n(i), k(i), last(i))) then
            call settle(bottom, verb, first(i), n(i), k(i), last(i), value(i), status(i), settled)
            if (settled) cycle
         end if
         pending = pending + 1
         waiting(pending) = i
         guess(i) = 0
      end do
      if (pending == 0) return

      ! The last block is filled up with copies of an element.
      waiting(pending + 1:pending + lanes) = waiting(pending)
      do start = 1, pending, lanes
         if (is_r2) then
            call r2_plan(gathered(start), block, effort)
         else
            call pearson_plan(gathered(start), block, effort)
         end if
         do i = 1, lanes
            guess(waiting(start + i - 1)) = block(i)
         end do
         level(start:start + lanes - 1) = min(max(int(effort_levels*effort) + 1, 1), effort_levels)
      end do
      call sort_by_level(pending, level, waiting)
      waiting(pending + 1:pending + lanes) = waiting(pending)

      do start = 1, pending, lanes
         if (is_r2) then
            block = r2_block(gathered(start))
         else
            block = pearson_block(gathered(start))
         end if
         do i = 1, lanes
            value(waiting(start + i - 1)) = block(i)
            if (block(i) /= block(i)) status(waiting(start + i - 1)) = corrdist_not_converged
         end do
      end do

   contains

      pure type(cases) function gathered(from) result(given)
         integer, intent(in) :: from
         integer :: lane, element

         given%verb = verb
         do lane = 1, lanes
            element = waiting(from + lane - 1)
            given%first(lane) = first(element)
            given%n(lane) = n(element)
            given%k(lane) = k(element)
            given%last(lane) = last(element)
            given%guess(lane) = guess(element)
         end do
      end function gathered

   end subroutine evaluate_group

   !> A counting sort.
   pure subroutine sort_by_level(length, level, items)
      integer, intent(in) :: length, level(length)
      integer, intent(inout) :: items(length)
      integer :: unsorted(group_size), before(effort_levels + 1), i

      unsorted(:length) = items
      before = 0
      do i = 1, length
         before(level(i) + 1) = before(level(i) + 1) + 1
      end do
      do i = 2, effort_levels
         before(i) = before(i) + before(i - 1)
      end do
      do i = 1, length
         before(level(i)) = before(level(i)) + 1
         items(before(level(i))) = unsorted(i)
      end do
   end subroutine sort_by_level

end module corrdist_batch
