!> Values from a table, and from the engine wherever the table has none.
module corrdist_table_look_up
   use, intrinsic :: iso_c_binding, only: c_int, c_size_t
   use, intrinsic :: iso_fortran_env, only: int64
   use corrdist_codes, only: corrdist_ppf, corrdist_isf, corrdist_ok, corrdist_bad_call
   use corrdist_lanes, only: wp, not_a_number
   use corrdist_table_layout, only: header, upgraded, ask_engine, key_of, start_of, degree, &
                                    near_origin, near_top, row_size, beyond, below_origin, stamp
   implicit none(type, external)
   private
   public :: look_up

   !> Elements that go through each of the three loops together, in the first-level cache.
   integer, parameter :: strip = 128

   !> Elements that wait for the engine, so that it gets whole blocks however rare they are.
   type :: queue
      integer :: length
      integer(c_size_t) :: place(2*strip)
      real(wp) :: argument(2*strip)
   end type queue

contains

   !> `verb` is the table's own, or corrdist_isf for a table of quantiles.
   pure subroutine look_up(stored, rows, verb, total, argument, value, status, worst) &
      bind(c, name="corrdist_kernel_look_up")
      type(header), intent(in) :: stored
      ! allow(assumed-size)
      real(wp), intent(in) :: rows(0:*)
      integer(c_int), value, intent(in) :: verb
      integer(c_size_t), value, intent(in) :: total
      real(wp), intent(in) :: argument(total)
      real(wp), intent(out) :: value(total)
      integer(c_int), intent(out), optional :: status(total)
      integer(c_int), intent(out) :: worst  !< the highest status
      type(header) :: about
      type(queue) :: waiting
      integer(c_size_t) :: first, last, i
      integer :: missing

      about = upgraded(stored)
      worst = corrdist_bad_call
      if (about%stamp == stamp) then
         if (verb == about%verb) worst = corrdist_ok
         if (verb == corrdist_isf .and. about%verb == corrdist_ppf) worst = corrdist_ok
      end if
      if (present(status)) status = worst
      if (worst /= corrdist_ok) then
         value = not_a_number
         return
      end if

      waiting%length = 0
      do first = 1, total, strip
         last = min(first + strip - 1, total)
         call on_strip(about, rows, verb == corrdist_isf, int(last - first) + 1, &
                       argument(first:last), value(first:last), missing)
         if (missing > 0) then
            do i = first, last
               if (value(i) == value(i)) cycle
               waiting%length = waiting%length + 1
               waiting%place(waiting%length) = i
               waiting%argument(waiting%length) = argument(i)
            end do
         end if
         if (waiting%length > strip .or. (last == total .and. waiting%length > 0)) then
            call serve(about, verb, waiting, total, value, status, worst)
         end if
      end do
   end subroutine look_up

   !> The first and last loops vectorise. They round nothing that depends on the width of a vector,
   !> so an element's bits do not depend on its place.
   pure subroutine on_strip(about, rows, mirrored, length, argument, value, missing)
      type(header), intent(in) :: about
      real(wp), intent(in) :: rows(0:row_size*(about%pieces + 2) - 1)
      logical, intent(in) :: mirrored
      integer, intent(in) :: length
      real(wp), intent(in) :: argument(length)
      real(wp), intent(out) :: value(length)  !< NaN where the table has none
      integer, intent(out) :: missing
      real(wp) :: t(strip), origin, lowest, highest, least, in_beyond, in_below, x, p
      real(wp) :: least_value, greatest_value
      integer(int64) :: at(strip), top, first_side, second_side, gaps
      integer :: i, j

      top = about%top
      origin = about%origin
      lowest = about%lowest
      highest = about%highest
      least_value = about%least_value
      greatest_value = about%greatest_value
      least = start_of(top - (about%pieces - 1))
      in_beyond = start_of(top - (about%pieces + beyond))
      in_below = start_of(top - (about%pieces + below_origin))
      first_side = (degree + 1)*merge(near_top, near_origin, mirrored)
      second_side = (degree + 1)*merge(near_origin, near_top, mirrored)

      do i = 1, length
         x = argument(i)
         p = min(x - origin, highest - x)
         p = merge(p, in_beyond, p >= least)  ! also for NaN, and for what is out of range
         p = merge(merge(in_below, p, x >= lowest), p, x < origin)
         at(i) = row_size*(top - key_of(p)) + merge(first_side, second_side, &
                                                    x - origin <= highest - x)
         t(i) = p - start_of(key_of(p))
      end do

      ! Eight gathers cost more than eight plain loads from one cache line.
      !GCC$ novector
      do i = 1, length
         x = rows(at(i) + degree)
         do j = degree - 1, 0, -1
            x = x*t(i) + rows(at(i) + j)
         end do
         value(i) = x
      end do

      gaps = 0
      do i = 1, length
         x = merge(greatest_value, value(i), value(i) > greatest_value)
         value(i) = merge(least_value, x, x < least_value)
         gaps = gaps + merge(0_int64, 1_int64, x == x)
      end do
      missing = int(gaps)
   end subroutine on_strip

   pure subroutine serve(about, verb, waiting, total, value, status, worst)
      type(header), intent(in) :: about
      integer(c_int), intent(in) :: verb
      type(queue), intent(inout) :: waiting
      integer(c_size_t), intent(in) :: total
      real(wp), intent(inout) :: value(total)
      integer(c_int), intent(inout), optional :: status(total)
      integer(c_int), intent(inout) :: worst
      real(wp) :: answers(2*strip)
      integer(c_int) :: codes(2*strip)
      integer :: i

      call ask_engine(about, verb, waiting%length, waiting%argument, answers, codes)
      do i = 1, waiting%length
         value(waiting%place(i)) = answers(i)
         if (present(status)) status(waiting%place(i)) = codes(i)
         worst = max(worst, codes(i))
      end do
      waiting%length = 0
   end subroutine serve

end module corrdist_table_look_up
