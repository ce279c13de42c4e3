!> The root finder behind the quantiles and the confidence limits of every law.
!>
!> Each quadrature also yields a Taylor series of the tail. Near the root that series is solved
!> outright, so a good first guess needs one quadrature. Further off it takes Newton steps on the
!> log of the tail, inside a bracket that makes convergence certain.
module corrdist_roots
   use corrdist_cases, only: cases, smaller_tail
   use corrdist_elementary, only: exponential, expm1, logarithm, log1p
   use corrdist_lanes, only: wp, lanes, not_a_number
   use corrdist_tail, only: tail
   implicit none(type, external)
   private
   public :: find_root

   abstract interface
      pure subroutine tail_at(given, coordinate, found)
         import :: cases, tail, wp, lanes
         implicit none(type, external)
         type(cases), intent(in) :: given
         real(wp), intent(in) :: coordinate(lanes)
         type(tail), intent(out) :: found
      end subroutine tail_at
   end interface

   !> The series gives the root once its remainder is below this share of the tail.
   real(wp), parameter :: tolerance = 2.0e-15_wp
   !> After this many rounds every other step bisects, which ends any search by max_rounds.
   integer, parameter :: free_rounds = 16, max_rounds = 200

contains

   !> Find where the tail has the given probability. The root is coordinate + step, left as two
   !> numbers because their sum would lose digits. If it lies outside [lowest, highest], coordinate
   !> is that end and step is Newton's step from it. If there is no convergence, step is NaN.
   pure subroutine find_root(probe, given, lowest, highest, coordinate, step)
      procedure(tail_at) :: probe
      type(cases), intent(in) :: given
      real(wp), intent(in) :: lowest, highest
      real(wp), intent(out) :: coordinate(lanes), step(lanes)
      real(wp), dimension(lanes) :: side, log_target, low, high, proposal, remainder, next, middle
      type(tail) :: found
      logical :: done(lanes)
      integer :: round

      call smaller_tail(given, side, log_target)
      coordinate = min(max(given%guess, lowest), highest)
      low = lowest - 1  ! outside the range until a probe has been on that side
      high = highest + 1
      done = .false.
      step = not_a_number
      do round = 1, max_rounds
         call probe(given, coordinate, found)
         call propose(found, side, log_target, proposal, remainder)
         if (round == 1 .and. all(remainder <= tolerance)) then
            step = proposal
            return
         end if

         low = merge(coordinate, low, proposal > 0)
         high = merge(coordinate, high, proposal < 0)
         next = min(max(coordinate + proposal, lowest), highest)
         middle = (max(low, lowest) + min(high, highest))/2
         where (.not. done)
            ! next is the coordinate itself at an end, or when the step is below its last digit.
            done = remainder <= tolerance .or. next == coordinate
            step = merge(proposal, step, done)
         end where
         if (all(done)) return
         if (round > free_rounds .and. mod(round, 2) == 0) next = middle
         coordinate = merge(coordinate, merge(next, middle, next > low .and. next < high), done)
      end do
   end subroutine find_root

   !> The step towards the root, and an estimate of the share of the tail that it leaves unmatched.
   pure subroutine propose(found, side, log_target, step, remainder)
      type(tail), intent(in) :: found
      real(wp), intent(in) :: side(lanes), log_target(lanes)
      real(wp), intent(out) :: step(lanes), remainder(lanes)
      real(wp), dimension(lanes) :: scale, mass, misfit, h

      scale = exponential(found%log_scale)
      mass = merge(found%mass, 1 - scale*found%mass, found%side == side)
      misfit = log_target - merge(found%log_scale, 0.0_wp, found%side == side) - logarithm(mass)
      ! The tail on the side that is wanted, in the units of the series.
      mass = merge(mass, mass/max(scale, 1.0e-200_wp), found%side == side)

      step = -side*misfit*mass/found%series(:, 1)
      h = step
      call solve_series(found, -side*expm1(misfit)*mass, mass, h, remainder)
      step = merge(log1p(h/(1 - found%bend*h)), step, remainder <= tolerance)
   end subroutine propose

   !> Improve h until the series sums to `change`.
   pure subroutine solve_series(found, change, mass, h, remainder)
      type(tail), intent(in) :: found
      real(wp), intent(in) :: change(lanes), mass(lanes)
      real(wp), intent(inout) :: h(lanes)
      real(wp), intent(out) :: remainder(lanes)
      ! Enough for every h at which the series itself is good; the last one is in the remainder.
      integer, parameter :: newton_steps = 3
      real(wp), dimension(lanes) :: total, slope, correction, rate, ratio, last, before_last
      integer :: iteration, j

      do iteration = 1, newton_steps
         total = found%series(:, found%order)
         slope = 0
         do j = found%order - 1, 1, -1
            slope = slope*h + total
            total = total*h + found%series(:, j)
         end do
         correction = (total*h - change)/(slope*h + total)
         h = h - correction
      end do

      ! Terms shrink by about `ratio`. Two are continued, as either may vanish by chance.
      rate = max(found%series(:, 1)/mass, 1.0_wp)
      ratio = abs(h)*rate
      last = abs(found%series(:, found%order))/mass*abs(h)
      before_last = 1
      if (found%order > 1) before_last = abs(found%series(:, found%order - 1))/mass
      remainder = max(last, before_last*ratio)*ratio
      do j = 2, found%order
         remainder = remainder*abs(h)
      end do
      remainder = merge(remainder + (correction*rate)**2, huge(h), &
                        ratio < 0.5_wp .and. abs(h) < found%radius)
   end subroutine solve_series

end module corrdist_roots
