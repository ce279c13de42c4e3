!> Meson runs this with the kernels' flags. It prints each way in which they depart from IEEE
!> arithmetic as written, whatever the compiler and whatever it calls the flag.
program probe
   use, intrinsic :: iso_c_binding, only: wp => c_double, c_int64_t
   implicit none(type, external)

   ! Volatile, so that the compiler does not know the values.
   real(wp), volatile :: operands(4) = [0.0_wp, 0.3_wp, 5.0_wp, 2.0_wp**53]
   integer(c_int64_t), volatile :: nan_bits = shiftl(4095_c_int64_t, 51)  ! 0/0 might trap
   real(wp), parameter :: rounder = 1.5_wp*2.0_wp**52
   real(wp) :: zero, fraction, five, big, nan

   zero = operands(1)
   fraction = operands(2)
   five = operands(3)
   big = operands(4)
   nan = transfer(nan_bits, nan)
   call require(digits(zero) == 53, "doubles do not have 8 bytes")
   call require(bit_size(0) == 32, "default integers do not have 4 bytes")
   call require(nan /= nan, "NaN is assumed not to occur")
   call require((fraction + rounder) - rounder == zero, "sums are reordered")
   call require((big + 1) - operands(4) == zero, "sums keep extra digits")
   call require(five/3 == 1.6666666666666667_wp, "divisions become multiplications")

contains

   subroutine require(holds, fault)
      logical, intent(in) :: holds
      character(len=*), intent(in) :: fault

      if (.not. holds) print "(2a)", "  - ", fault
   end subroutine require

end program probe
