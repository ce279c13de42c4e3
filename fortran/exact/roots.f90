!> The root finder behind the quantiles and the confidence limits of every law.
!>
!> Each quadrature also yields a Taylor series of the tail. Near the root that series is solved
!> outright, so a good first guess needs one quadrature. Further off it takes Newton steps on the
!> log of the tail, inside a bracket that makes convergence certain.
module corrdist_roots
   use corrdist_cases, only: cases, smaller_tail
   use corrdist_elementary, only: exponential, logarithm, log1p, rough_inverse
   use corrdist_lanes, only: wp, lanes, not_a_number
   use corrdist_tail, only: tail, full_order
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
      real(wp), dimension(lanes) :: side, target, log_target, low, high
      real(wp), dimension(lanes) :: proposal, remainder, next, middle
      type(tail) :: found
      logical :: done(lanes)
      integer :: round

      call smaller_tail(given, side, target)
      coordinate = min(max(given%guess, lowest), highest)
      low = lowest - 1  ! outside the range until a probe has been on that side
      high = highest + 1
      done = .false.
      step = not_a_number
      do round = 1, max_rounds
         call probe(given, coordinate, found)
         call step_by_series(found, side, target, proposal, remainder)
         if (round == 1 .and. all(remainder <= tolerance)) then
            step = proposal
            return
         end if

         if (round == 1) log_target = logarithm(target)
         proposal = merge(proposal, newton_step(found, side, log_target), remainder <= tolerance)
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

   !> Newton's step on the log of the tail.
   pure function newton_step(found, side, log_target) result(step)
      type(tail), intent(in) :: found
      real(wp), intent(in) :: side(lanes), log_target(lanes)
      real(wp), dimension(lanes) :: step, scale, mass, misfit

      scale = exponential(found%log_scale)
      mass = merge(found%mass, 1 - scale*found%mass, found%side == side)
      misfit = log_target - merge(found%log_scale, 0.0_wp, found%side == side) - logarithm(mass)
      ! The tail on the side that is wanted, in the units of the series.
      mass = merge(mass, mass/max(scale, 1.0e-200_wp), found%side == side)
      step = -side*misfit*mass/found%series(:, 1)
   end function newton_step

   !> The step to the root, and an estimate of the share of the tail that it leaves unmatched.
   pure subroutine step_by_series(found, side, target, step, remainder)
      type(tail), intent(in) :: found
      real(wp), intent(in) :: side(lanes), target(lanes)
      real(wp), intent(out) :: step(lanes), remainder(lanes)
      real(wp), dimension(lanes) :: unit, change, mass, h

      ! The factor to the units of the series is taken twice, since it may itself overflow.
      unit = exponential(-found%log_scale/2)
      change = merge(target, 1 - target, found%side == side)
      change = found%side*(found%mass - (change*unit)*unit)
      mass = min(found%mass, (target*unit)*unit)
      call solve_series(found, change, mass, h, remainder)
      if (found%bend /= 0) h = h/(1 - found%bend*h)
      step = log1p(h)
   end subroutine step_by_series

   !> The h at which the series sums to `change`. It has one term, or all of them.
   pure subroutine solve_series(found, change, mass, h, remainder)
      type(tail), intent(in) :: found
      real(wp), intent(in) :: change(lanes), mass(lanes)
      real(wp), intent(out) :: h(lanes), remainder(lanes)
      real(wp), dimension(lanes) :: per_mass, rate, ratio, unsolved

      per_mass = rough_inverse(mass)
      rate = max(found%series(:, 1)*per_mass, 1.0_wp)
      ! Terms shrink by about `ratio`.
      if (found%order == 1) then
         h = change/found%series(:, 1)
         ratio = abs(h)*rate
         remainder = ratio**2
      else
         call solve_polynomial(found%series, change, rate, h, unsolved)
         ratio = abs(h)*rate
         ! The last two are both continued, as either may vanish by chance.
         remainder = max(abs(found%series(:, full_order)*h), &
                         abs(found%series(:, full_order - 1))*ratio)*per_mass
         remainder = remainder*ratio*abs(h)**(full_order - 1) + unsolved
      end if
      remainder = merge(remainder, huge(h), ratio < 0.5_wp .and. abs(h) < found%radius)
   end subroutine solve_series

   !> From the root of the first two terms, one Newton step and one more with the same slope.
   !> `unsolved` estimates the error that they leave in h, times `rate`.
   pure subroutine solve_polynomial(series, change, rate, h, unsolved)
      real(wp), intent(in) :: series(lanes, full_order), change(lanes), rate(lanes)
      real(wp), intent(out) :: h(lanes), unsolved(lanes)
      real(wp), dimension(lanes) :: total, slope, per_slope, first, second
      integer :: j

      h = change/(series(:, 1) + series(:, 2)*(change*rough_inverse(series(:, 1))))
      total = series(:, full_order)
      slope = 0
      !GCC$ unroll 12
      do j = full_order - 1, 1, -1
         slope = slope*h + total
         total = total*h + series(:, j)
      end do
      per_slope = 1/(slope*h + total)
      first = (total*h - change)*per_slope
      h = h - first

      total = series(:, full_order)
      !GCC$ unroll 12
      do j = full_order - 1, 1, -1
         total = total*h + series(:, j)
      end do
      second = (total*h - change)*per_slope
      h = h - second
      unsolved = 2*abs((first*rate)*(second*rate))
   end subroutine solve_polynomial

end module corrdist_roots
