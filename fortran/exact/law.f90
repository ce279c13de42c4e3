!> What a law tells the code that all laws share: its ranges, and its kernels.
!>
!> A law has an effect, such as rho2, and a design of one or two parameters, such as n and k. A law
!> with one is given it twice. laws.f90 lists the laws.
module corrdist_law
   use corrdist_cases, only: cases
   use corrdist_lanes, only: wp, lanes, infinity
   implicit none(type, external)
   private
   public :: law, interval, holds, has_design, has_effect

   !> The largest number below 1.
   real(wp), parameter, public :: nearly_one = 1 - epsilon(1.0_wp)/2

   type :: interval
      real(wp) :: low = -infinity, high = infinity
   end type interval

   abstract interface
      !> The first guess of an inverse function, and from 0 to 1 the effort that a lane will need.
      pure subroutine plan_of_block(given, guess, effort)
         import :: cases, wp, lanes
         implicit none(type, external)
         type(cases), intent(in) :: given
         real(wp), intent(out) :: guess(lanes), effort(lanes)
      end subroutine plan_of_block

      !> The values of the function, with NaN where an iteration reached its cap.
      pure subroutine values_of_block(given, value)
         import :: cases, wp, lanes
         implicit none(type, external)
         type(cases), intent(in) :: given
         real(wp), intent(out) :: value(lanes)
      end subroutine values_of_block

      !> The log of the density at an end of the support, or NaN to leave it to the kernel.
      pure real(wp) function log_density_at(x, design, effect)
         import :: wp
         implicit none(type, external)
         real(wp), intent(in) :: x, design(2), effect
      end function log_density_at

      !> The first four cumulants. The last two mean nothing unless `higher` asks for them.
      pure subroutine cumulants_of_block(higher, design, effect, kappa)
         import :: wp, lanes
         implicit none(type, external)
         logical, intent(in) :: higher
         real(wp), intent(in) :: design(lanes, 2), effect(lanes)
         real(wp), intent(out) :: kappa(lanes, 4)
      end subroutine cumulants_of_block
   end interface

   type :: law
      type(interval) :: support  !< the range of the statistic
      type(interval) :: effects  !< the range of the effect, and so of its confidence limits
      !> The effects that the kernels take. At a finite end of `effects` that lies outside these,
      !> the statistic is certain to equal the effect.
      type(interval) :: regular_effects
      type(interval) :: design(2)
      real(wp) :: least_gap = -infinity  !< by which design(1) exceeds design(2)
      real(wp) :: easy_design(2) = 0  !< for lanes that have nothing to compute
      !> Whether design(1) alone decides the effort, so that one design needs no sorting.
      logical :: effort_by_design = .false.
      procedure(plan_of_block), pointer, nopass :: plan => null()
      procedure(values_of_block), pointer, nopass :: evaluate => null()
      procedure(log_density_at), pointer, nopass :: log_density_at_end => null()
      procedure(cumulants_of_block), pointer, nopass :: cumulants => null()  !< if it has any here
   end type law

contains

   elemental logical function holds(range, value)
      type(interval), intent(in) :: range
      real(wp), intent(in) :: value

      holds = value >= range%low .and. value <= range%high
   end function holds

   pure logical function has_design(the_law, first, second)
      type(law), intent(in) :: the_law
      real(wp), intent(in) :: first, second

      has_design = holds(the_law%design(1), first) .and. holds(the_law%design(2), second) &
                   .and. first >= second + the_law%least_gap
   end function has_design

   pure logical function has_effect(the_law, effect)
      type(law), intent(in) :: the_law
      real(wp), intent(in) :: effect

      has_effect = holds(the_law%regular_effects, effect) .or. abs(effect) < infinity &
                   .and. (effect == the_law%effects%low .or. effect == the_law%effects%high)
   end function has_effect

end module corrdist_law
