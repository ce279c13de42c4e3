!> The working precision, and the number of elements that every kernel takes at once.
module corrdist_lanes
   use, intrinsic :: iso_c_binding, only: c_double
   use, intrinsic :: iso_fortran_env, only: int64
   implicit none(type, external)
   private
   public :: all_ended

   integer, parameter, public :: wp = c_double

   !> A block is always full, so every loop over it is whole vectors with no scalar remainder and
   !> an element's bits cannot depend on its place. A scalar call pays for a whole block.
   integer, parameter, public :: lanes = 16

   real(wp), parameter, public :: pi = acos(-1.0_wp)

   ! From their bits, because ieee_value would link the Fortran run-time library.
   real(wp), parameter, public :: infinity = transfer(shiftl(2047_int64, 52), 1.0_wp)
   real(wp), parameter, public :: not_a_number = transfer(shiftl(4095_int64, 51), 1.0_wp)

contains

   !> Whether all lanes have ended, where `live` is 1 or 0. Joining the bits is the cheapest way.
   pure logical function all_ended(live)
      real(wp), intent(in) :: live(lanes)
      integer(int64) :: joined
      integer :: i

      joined = 0
      do i = 1, lanes
         joined = ior(joined, transfer(live(i), joined))
      end do
      all_ended = joined == 0
   end function all_ended

end module corrdist_lanes
