!> From arrays of any length to blocks: settle the edges, group the rest by effort, and compute.
module corrdist_batch
   use, intrinsic :: iso_c_binding, only: c_int, c_size_t
   use, intrinsic :: iso_fortran_env, only: int8, int16, int64
   use corrdist_cases, only: cases
   use corrdist_codes, only: corrdist_cdf, corrdist_ppf, corrdist_isf, corrdist_effect_from_sf, &
                             corrdist_ok, corrdist_not_converged, corrdist_bad_call
   use corrdist_edges, only: interior, settle
   use corrdist_lanes, only: wp, lanes, not_a_number
   use corrdist_law, only: law, interval
   use corrdist_laws, only: find_law
   implicit none(type, external)
   private
   public :: evaluate

   !> Elements that are sorted together. A block costs what its hardest lane costs, so more is
   !> better, as long as they stay in the cache and on a small stack: each takes 14 bytes of it.
   !> gfortran 16 holds two groups while it builds a table.
   integer, parameter :: group_size = 1024
   integer, parameter :: effort_levels = 96

   !> The arguments' places in a list of steps.
   integer, parameter :: of_first = 1, of_design1 = 2, of_design2 = 3, of_last = 4, of_value = 5

contains

   !> One function of one law: the kernel that entries.c calls, at each CPU level. `first` is the
   !> statistic or a probability, and `last` is the effect or, where that is sought, the statistic.
   pure subroutine evaluate(law_code, verb, total, first, design1, design2, last, value, status, &
                            worst, step) bind(c, name="corrdist_kernel_evaluate")
      integer(c_int), value, intent(in) :: law_code, verb
      integer(c_size_t), value, intent(in) :: total
      ! allow(assumed-size)
      real(wp), intent(in) :: first(*), design1(*), design2(*), last(*)
      !> A group is written once it has all been read, which lets a ufunc work in place.
      ! allow(assumed-size)
      real(wp), intent(inout) :: value(*)
      integer(c_int), intent(out), optional :: status(total)
      integer(c_int), intent(out) :: worst  !< the highest status
      !> The distance between elements of the four arguments and of value. A step of 0 repeats one
      !> element, and a negative one starts from the far end, as in the BLAS.
      integer(c_size_t), intent(in) :: step(of_value)
      type(law) :: the_law
      real(wp) :: results(group_size)
      integer(int8) :: codes(group_size)
      integer(c_size_t) :: origin(of_value), done
      integer :: length, i
      logical :: exists

      call find_law(law_code, the_law)
      exists = associated(the_law%evaluate) .and. verb >= corrdist_cdf &
               .and. verb <= corrdist_effect_from_sf
      origin = 1 - step - min(step, 0_c_size_t)*(total - 1)  ! element i is at origin + i*step
      worst = merge(corrdist_ok, corrdist_bad_call, exists)
      do done = 0, total - 1, group_size
         length = int(min(total - done, int(group_size, c_size_t)))
         if (exists) then
            call evaluate_group(the_law, verb, length, first, design1, design2, last, origin, &
                                step, results, codes)
         else
            results(:length) = not_a_number
            codes(:length) = corrdist_bad_call
         end if
         do i = 1, length
            value(origin(of_value) + i*step(of_value)) = results(i)
         end do
         worst = max(worst, int(maxval(codes(:length)), c_int))
         if (present(status)) status(done + 1:done + length) = codes(:length)
         origin = origin + group_size*step
      end do
   end subroutine evaluate

   pure subroutine evaluate_group(the_law, verb, length, first, design1, design2, last, origin, &
                                  step, value, status)
      type(law), intent(in) :: the_law
      integer, intent(in) :: verb, length
      ! allow(assumed-size)
      real(wp), intent(in) :: first(*), design1(*), design2(*), last(*)
      integer(c_size_t), intent(in) :: origin(of_value), step(of_value)
      real(wp), intent(out) :: value(length)  !< holds an element's first guess until it is computed
      integer(int8), intent(out) :: status(length)
      integer(int16) :: waiting(group_size + lanes)
      integer(int8) :: level(group_size + lanes)
      integer :: pending, start, code, i
      type(interval) :: firsts, lasts
      type(cases) :: given
      real(wp) :: block(lanes), effort(lanes), its_first, its_design(2), its_last
      logical :: settled

      call interior(the_law, verb, firsts, lasts)
      status = corrdist_ok
      pending = 0
      value = 0
      if (all_interior()) then
         pending = length
         do i = 1, length
            waiting(i) = int(i, int16)
         end do
      else
         do i = 1, length
            its_first = first(place(of_first, i))
            its_design = [design1(place(of_design1, i)), design2(place(of_design2, i))]
            its_last = last(place(of_last, i))
            if (is_interior(its_first, its_design(1), its_design(2), its_last) == 0) then
               call settle(the_law, verb, its_first, its_design, its_last, value(i), code, settled)
               status(i) = int(code, int8)
               if (settled) cycle
               value(i) = 0
            end if
            pending = pending + 1
            waiting(pending) = int(i, int16)
         end do
      end if
      if (pending == 0) return

      ! The last block is filled up with copies of an element.
      waiting(pending + 1:pending + lanes) = waiting(pending)
      if (needs_plan()) then
         do start = 1, pending, lanes
            call gather(start, given)
            call the_law%plan(given, block, effort)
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
         call gather(start, given)
         call the_law%evaluate(given, block)
         do i = 1, lanes
            value(waiting(start + i - 1)) = block(i)
         end do
         if (count(block /= block) == 0) cycle
         do i = 1, lanes
            if (block(i) /= block(i)) status(waiting(start + i - 1)) = corrdist_not_converged
         end do
      end do

   contains

      !> The usual case, which vectors find out in half the time.
      pure logical function all_interior()
         integer(int64) :: found
         integer(c_size_t) :: at
         integer :: element

         found = 0
         if (all(step(:of_last) == 1)) then  ! vectors load adjacent elements several times faster
            do at = origin(of_first) + 1, origin(of_first) + length
               found = found + is_interior(first(at), design1(at), design2(at), last(at))
            end do
         else
            do element = 1, length
               found = found + is_interior(first(place(of_first, element)), &
                                           design1(place(of_design1, element)), &
                                           design2(place(of_design2, element)), &
                                           last(place(of_last, element)))
            end do
         end if
         all_interior = found == length
      end function all_interior

      !> 1 or 0, without a branch.
      pure integer(int64) function is_interior(start, one, two, finish)
         real(wp), value, intent(in) :: start, one, two, finish

         is_interior = iand(iand(within(firsts, start), within(lasts, finish)), &
                            iand(within(the_law%design(1), one), within(the_law%design(2), two)))
         is_interior = iand(is_interior, merge(1_int64, 0_int64, one >= two + the_law%least_gap))
      end function is_interior

      !> Whether there is a first guess to make or anything to sort.
      pure logical function needs_plan()
         integer :: element

         needs_plan = verb >= corrdist_ppf &
                      .or. (pending > lanes .and. .not. the_law%effort_by_design)
         if (needs_plan .or. pending <= lanes .or. step(of_design1) == 0) return
         do element = 2, length
            needs_plan = design1(place(of_design1, element)) /= design1(place(of_design1, 1))
            if (needs_plan) return
         end do
      end function needs_plan

      pure integer(c_size_t) function place(argument, element)
         integer, intent(in) :: argument, element

         place = origin(argument) + element*step(argument)
      end function place

      pure subroutine gather(from, block)
         integer, intent(in) :: from
         type(cases), intent(out) :: block
         integer :: lane, element

         block%verb = verb
         do lane = 1, lanes
            element = waiting(from + lane - 1)
            block%probability(lane) = first(place(of_first, element))
            block%design(lane, 1) = design1(place(of_design1, element))
            block%design(lane, 2) = design2(place(of_design2, element))
            block%effect(lane) = last(place(of_last, element))
         end do
         if (verb >= corrdist_ppf) then
            do lane = 1, lanes
               block%guess(lane) = value(waiting(from + lane - 1))
            end do
         end if
         if (verb > corrdist_isf) then
            block%x = block%effect
         else
            block%x = block%probability
         end if
      end subroutine gather

   end subroutine evaluate_group

   pure integer(int64) function within(range, value)
      type(interval), intent(in) :: range
      real(wp), intent(in) :: value

      within = iand(merge(1_int64, 0_int64, value >= range%low), &
                    merge(1_int64, 0_int64, value <= range%high))
   end function within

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
