!> Stops a build whose flags would make the results wrong. fpm compiles a dependency with its user's
!> flags; Meson undoes these by itself, and does not use this file.
!>
!> Fortran has no static assertion, so a refusal is a variable of a kind that does not exist. The
!> compiler then prints its line, which gives the reason. It is in no module, or fpm would skip it.
! allow(procedure-not-in-module)
subroutine corrdist_check_flags()
   use, intrinsic :: iso_c_binding, only: c_double, c_int
   use, intrinsic :: iso_fortran_env, only: compiler_options
   implicit none(type, external)

   character(len=*), parameter :: flags = compiler_options()
   logical, parameter :: fast = any([index(flags, "-Ofast", back=.true.), &
                                     index(flags, "-ffast-math", back=.true.), &
                                     index(flags, "-funsafe-math", back=.true.), &
                                     index(flags, "-fassociative-math", back=.true.), &
                                     index(flags, "-freciprocal-math", back=.true.), &
                                     index(flags, "-ffinite-math-only", back=.true.)] &
                                    > index(flags, "-fno-fast-math", back=.true.))
   logical, parameter :: x87 = (index(flags, "-mfpmath=") > 0 .or. index(flags, "-m32") > 0 &
                                .or. index(flags, "-march=i686") > 0) &
                               .and. index(flags//" ", "-mfpmath=sse ") == 0
   logical, parameter :: resized = digits(1.0_c_double) /= 53 .or. bit_size(0) /= 32
   integer, parameter :: a = merge(-1, c_int, fast), b = merge(-1, c_int, x87)
   integer, parameter :: c = merge(-1, c_int, resized)

   integer(a) :: i  ! corrdist is wrong under -Ofast, -ffast-math or its parts: add -fno-fast-math
   integer(b) :: j  ! corrdist is wrong in x87 arithmetic: use -msse2 -mfpmath=sse
   integer(c) :: k  ! corrdist needs 8-byte doubles and 4-byte integers: drop flags that resize them

   i = 0
   j = i
   k = j
end subroutine corrdist_check_flags
