!> From arrays of any length to blocks: settle the edges, group the rest by effort, and compute.
module corrdist_batch
   use, intrinsic :: iso_c_binding, only: c_int, c_size_t
   use, intrinsic :: iso_fortran_env, only: int8, int16
   use corrdist_cases, only: cases
   use corrdist_codes, only: corrdist_cdf, corrdist_ppf, corrdist_effect_from_sf, corrdist_ok, &
                             corrdist_not_converged, corrdist_bad_call
   use corrdist_edges, only: is_interior, settle
   use corrdist_lanes, only: wp, lanes, not_a_number
   use corrdist_pearson_law, only: pearson_plan, pearson_block
   use corrdist_r2_law, only: r2_plan, r2_block
   implicit none(type, external)
   private
   public :: evaluate

   !> Elements that are sorted together. A block costs what its hardest lane costs, so more is
   !> better, as long as they stay in the cache and on a small stack: each takes 14 bytes of it.
   integer, parameter :: group_size = 2048
   integer, parameter :: effort_levels = 64

   !> The arguments' places in a list of steps.
   integer, parameter :: of_first = 1, of_n = 2, of_k = 3, of_last = 4, of_value = 5

contains

   !> One function of R**2, or of r if k is absent.
   pure subroutine evaluate(verb, total, first, n, k, last, value, status, worst, steps)
      integer(c_int), intent(in) :: verb
      integer(c_size_t), intent(in) :: total
      ! allow(assumed-size)
      real(wp), intent(in) :: first(*), n(*), last(*)
      ! allow(assumed-size)
      real(wp), intent(in), optional :: k(*)
      !> A group is written once it has all been read, which lets a ufunc work in place.
      ! allow(assumed-size)
      real(wp), intent(inout) :: value(*)
      integer(c_int), intent(out), optional :: status(total)
      integer(c_int), intent(out) :: worst  !< the highest status
      !> The distance between elements of first, n, k, last and value; 1 if absent. A step of 0
      !> repeats one element, and a negative one starts from the far end, as in the BLAS.
      integer(c_size_t), intent(in), optional :: steps(of_value)
      real(wp), parameter :: one_predictor(1) = 1
      real(wp) :: results(group_size)
      integer(int8) :: codes(group_size)
      integer(c_size_t) :: step(of_value), origin(of_value), done
      integer :: length, i

      step = 1
      if (present(steps)) step = steps
      if (.not. present(k)) step(of_k) = 0
      origin = 1 - step - min(step, 0_c_size_t)*(total - 1)  ! element i is at origin + i*step
      worst = corrdist_ok
      do done = 0, total - 1, group_size
         length = int(min(total - done, int(group_size, c_size_t)))
         if (verb < corrdist_cdf .or. verb > corrdist_effect_from_sf) then
            results(:length) = not_a_number
            codes(:length) = corrdist_bad_call
         else if (present(k)) then
            call evaluate_group(.true., verb, length, first, n, k, last, origin, step, &
                                results, codes)
         else
            call evaluate_group(.false., verb, length, first, n, one_predictor, last, origin, &
                                step, results, codes)
         end if
         do i = 1, length
            value(origin(of_value) + i*step(of_value)) = results(i)
         end do
         worst = max(worst, int(maxval(codes(:length)), c_int))
         if (present(status)) status(done + 1:done + length) = codes(:length)
         origin = origin + group_size*step
      end do
      if (verb < corrdist_cdf .or. verb > corrdist_effect_from_sf) worst = corrdist_bad_call
   end subroutine evaluate

   pure subroutine evaluate_group(is_r2, verb, length, first, n, k, last, origin, step, &
                                  value, status)
      logical, intent(in) :: is_r2
      integer, intent(in) :: verb, length
      ! allow(assumed-size)
      real(wp), intent(in) :: first(*), n(*), k(*), last(*)
      integer(c_size_t), intent(in) :: origin(of_value), step(of_value)
      real(wp), intent(out) :: value(length)  !< holds an element's first guess until it is computed
      integer(int8), intent(out) :: status(length)
      integer(int16) :: waiting(group_size + lanes)
      integer(int8) :: level(group_size + lanes)
      integer :: pending, start, code, i
      real(wp) :: bottom, block(lanes), effort(lanes)
      logical :: settled

      bottom = merge(0.0_wp, -1.0_wp, is_r2)
      status = corrdist_ok
      pending = 0
      do i = 1, length
         ! gfortran 13 and later reject a call of an internal function in a selector.
         associate (its_first => first(origin(of_first) + i*step(of_first)), &
                    its_n => n(origin(of_n) + i*step(of_n)), &
                    its_k => k(origin(of_k) + i*step(of_k)), &
                    its_last => last(origin(of_last) + i*step(of_last)))
            if (.not. is_interior(bottom, verb, its_first, its_n, its_k, its_last)) then
               call settle(bottom, verb, its_first, its_n, its_k, its_last, value(i), code, settled)
               status(i) = int(code, int8)
               if (settled) cycle
            end if
         end associate
         pending = pending + 1
         waiting(pending) = int(i, int16)
         value(i) = 0
      end do
      if (pending == 0) return

      ! The last block is filled up with copies of an element.
      waiting(pending + 1:pending + lanes) = waiting(pending)
      if (needs_plan()) then
         do start = 1, pending, lanes
            if (is_r2) then
               call r2_plan(gathered(start), block, effort)
            else
               call pearson_plan(gathered(start), block, effort)
            end if
            do i = 1, lanes
               value(waiting(start + i - 1)) = block(i)
            end do
            level(start:start + lanes - 1) = &
               int(min(max(int(effort_levels*effort) + 1, 1), effort_levels), int8)
         end do
         if (pending > lanes) call sort_by_level(pending, level, waiting)
         waiting(pending + 1:pending + lanes) = waiting(pending)
      end if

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

      !> Whether there is a first guess to make or anything to sort. For r, n decides the effort.
      pure logical function needs_plan()
         integer :: element

         needs_plan = verb >= corrdist_ppf .or. (is_r2 .and. pending > lanes)
         if (needs_plan .or. pending <= lanes .or. step(of_n) == 0) return
         do element = 2, length
            needs_plan = n(place(of_n, element)) /= n(place(of_n, 1))
            if (needs_plan) return
         end do
      end function needs_plan

      pure integer(c_size_t) function place(argument, element)
         integer, intent(in) :: argument, element

         place = origin(argument) + element*step(argument)
      end function place

      pure type(cases) function gathered(from) result(given)
         integer, intent(in) :: from
         integer :: lane, element

         given%verb = verb
         do lane = 1, lanes
            element = waiting(from + lane - 1)
            given%first(lane) = first(place(of_first, element))
            given%n(lane) = n(place(of_n, element))
            given%k(lane) = k(place(of_k, element))
            given%last(lane) = last(place(of_last, element))
            given%guess(lane) = value(element)
         end do
      end function gathered

   end subroutine evaluate_group

   !> A counting sort.
   pure subroutine sort_by_level(length, level, items)
      integer, intent(in) :: length
      integer(int8), intent(in) :: level(length)
      integer(int16), intent(inout) :: items(length)
      integer(int16) :: unsorted(group_size)
      integer :: before(effort_levels + 1), i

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
