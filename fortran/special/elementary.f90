!> Elementary functions on a block of finite arguments, good to a unit or two in the last place.
!> They are branch-free, so they vectorise with any C library, and the same way with all of them.
!>
!> Never pass them min, max or merge as the outermost operation of an argument: gfortran then calls
!> its run-time library, which the engine does not link.
module corrdist_elementary
   use, intrinsic :: iso_fortran_env, only: int64
   use corrdist_coefficients, only: exp_fit, log_fit, atan_fit, normal_fit, tanh_odd, tanh_even, &
                                    tan_odd, tan_even, stirling_top, stirling_bottom
   use corrdist_lanes, only: wp, lanes, pi
   implicit none(type, external)
   private
   public :: exponential, decay, expm1, logarithm, log1p, log_and_deviance
   public :: acute_angle, complex_power, short_artanh, stirling_error
   public :: rough_inverse, rough_inverse_root, rough_log2, rough_normal_score

   ! The head has enough trailing zero bits that its product with a whole number is exact.
   real(wp), parameter :: log2_head = 0.693147180369123816490_wp
   real(wp), parameter :: log2_rest = 1.90821492927058770002e-10_wp

   !> Adding this rounds to a whole number, which is then also the low bits of the sum.
   real(wp), parameter :: rounder = 1.5_wp*2.0_wp**52
   integer, parameter :: fraction_bits = 52
   integer(int64), parameter :: exponent_bias = 1023

contains

   !> exp(x), with gradual underflow and overflow to infinity.
   pure function exponential(x) result(y)
      real(wp), intent(in) :: x(lanes)
      real(wp), dimension(lanes) :: y, k, half, rest

      y = min(max(x, -750.0_wp), 710.0_wp)
      call reduce_exponential(y, k, rest)
      ! 2**k in two factors, since it need not itself be a normal number.
      half = (k/2 + rounder) - rounder
      y = ((1 + rest)*power_of_two(half))*power_of_two(k - half)
   end function exponential

   !> exp(x) for x of at most 0, where any result below 1e-300 will do for 0.
   pure function decay(x) result(y)
      real(wp), intent(in) :: x(lanes)
      real(wp), dimension(lanes) :: y, k, rest

      y = max(x, -700.0_wp)
      call reduce_exponential(y, k, rest)
      y = (1 + rest)*power_of_two(k)
   end function decay

   !> exp(x) - 1, for x up to 700.
   pure function expm1(x) result(y)
      real(wp), intent(in) :: x(lanes)
      real(wp), dimension(lanes) :: y, k, rest, power

      y = min(max(x, -700.0_wp), 700.0_wp)
      call reduce_exponential(y, k, rest)
      power = power_of_two(k)
      y = power*rest + (power - 1)
   end function expm1

   !> log(x) for x > 0, denormal numbers included.
   pure function logarithm(x) result(y)
      real(wp), intent(in) :: x(lanes)
      real(wp), dimension(lanes) :: y, k, f, deviance
      real(wp), parameter :: lift = 64

      call split(x*merge(2.0_wp**lift, 1.0_wp, x < tiny(x)), k, f)
      k = merge(k - lift, k, x < tiny(x))
      deviance = reduced_deviance(f)
      y = k*log2_head + (f - (deviance - k*log2_rest))
   end function logarithm

   !> log(1 + v) for v > -1.
   pure function log1p(v) result(y)
      real(wp), intent(in) :: v(lanes)
      real(wp), dimension(lanes) :: y, k, f

      call split(1 + v, k, f)
      f = merge(v, f, k == 0)
      y = k*log(2.0_wp) + (f - reduced_deviance(f))
   end function log1p

   !> log(1 + v) and v - log(1 + v), both to full relative accuracy.
   pure subroutine log_and_deviance(v, one_plus_v, log_ratio, deviance)
      real(wp), intent(in) :: v(lanes)
      real(wp), intent(in) :: one_plus_v(lanes)  !< formed by the caller without cancellation
      real(wp), intent(out) :: log_ratio(lanes), deviance(lanes)
      real(wp), dimension(lanes) :: k, f

      call split(one_plus_v, k, f)
      f = merge(v, f, k == 0)
      deviance = reduced_deviance(f)
      log_ratio = k*log(2.0_wp) + (f - deviance)
      deviance = merge(deviance, v - log_ratio, k == 0)
   end subroutine log_and_deviance

   !> The argument of x + iy, for x and y of at least 0 and not both 0.
   pure function acute_angle(x, y) result(theta)
      real(wp), intent(in) :: x(lanes), y(lanes)
      real(wp), dimension(lanes) :: theta, low, high, t, square
      real(wp), parameter :: tan_eighth = sqrt(2.0_wp) - 1

      low = min(x, y)
      high = max(x, y)
      theta = merge(1.0_wp, 0.0_wp, low > tan_eighth*high)  ! 1 to measure from the diagonal
      t = (low - theta*high)/(high + theta*low)
      square = t*t
      theta = theta*(pi/4) + (t + t*square*polynomial(atan_fit, square))
      theta = merge(pi/2 - theta, theta, y > x)
   end function acute_angle

   !> 2**doublings exp(2 pi i turns) = scale (re + i im), for |doublings| up to 1000.
   !> As ratios both factors take half the terms of a polynomial, and they share one division.
   pure subroutine complex_power(doublings, turns, scale, re, im)
      real(wp), intent(in) :: doublings(lanes), turns(lanes)
      real(wp), intent(out) :: scale(lanes), re(lanes), im(lanes)
      real(wp), dimension(lanes) :: whole, r, odd, even, cosine, sine

      r = turns - ((turns + rounder) - rounder)
      sine = r*polynomial(tan_odd, r*r)  ! of half the angle, and both times the same factor
      cosine = polynomial(tan_even, r*r)
      whole = doublings + (rounder + exponent_bias)
      r = doublings - (whole - (rounder + exponent_bias))
      odd = r*polynomial(tanh_odd, r*r)
      even = polynomial(tanh_even, r*r)
      re = cosine**2 - sine**2
      im = 2*cosine*sine
      scale = from_bits(shiftl(bits(whole), fraction_bits))
      scale = scale*(even + odd)/((even - odd)*(cosine**2 + sine**2))
   end subroutine complex_power

   !> Replace a small complex number by the first terms of the series of its artanh.
   pure subroutine short_artanh(terms, re, im)
      integer, intent(in) :: terms
      real(wp), intent(inout) :: re(lanes), im(lanes)
      real(wp), dimension(lanes) :: norm, trace, older, newer, next
      integer :: j

      ! Clenshaw's sum: the odd powers obey a real recurrence, which halves the work.
      norm = re**2 + im**2
      trace = 4*re**2 - 2*norm
      older = 1.0_wp/(2*terms - 1)
      newer = 1.0_wp/(2*terms - 3) + trace*older
      !GCC$ unroll 12
      do j = terms - 2, 1, -1
         next = (1.0_wp/(2*j - 1) - norm**2*older) + trace*newer
         older = newer
         newer = next
      end do
      re = re*(newer - norm*older)
      im = im*(newer + norm*older)
   end subroutine short_artanh

   !> log gamma(a) less Stirling's formula, for a >= 1/2, to an absolute error of about 1e-16.
   pure function stirling_error(a) result(error)
      real(wp), intent(in) :: a(lanes)
      real(wp), dimension(lanes) :: error, square

      square = 1/a**2
      error = polynomial(stirling_top, square)/(a*polynomial(stirling_bottom, square))
   end function stirling_error

   !> 1/x to within 0.13%, for x from 1e-300 to 1e300, without waiting for the divider.
   !> The bits of a number are nearly linear in its log, and one Newton step mends the rest.
   elemental real(wp) function rough_inverse(x) result(y)
      real(wp), intent(in) :: x

      y = from_bits(bits(0.95001_wp) + bits(1.0_wp) - bits(x))
      y = y*(2.00128_wp - x*y)
   end function rough_inverse

   !> 1/sqrt(x) to within 0.08%, in the same way.
   elemental real(wp) function rough_inverse_root(x) result(y)
      real(wp), intent(in) :: x

      y = from_bits(bits(0.9211_wp) + shiftr(bits(1.0_wp), 1) - shiftr(bits(x), 1))
      y = y*(1.58537_wp - (x*y)*(0.5895_wp*y))
   end function rough_inverse_root

   !> log2(x) to within 0.03, for a normal number x > 0.
   pure function rough_log2(x) result(y)
      real(wp), intent(in) :: x(lanes)
      real(wp), dimension(lanes) :: y, k, f

      call split(x, k, f)
      y = k + f*(1 - f/2)*(1/log(2.0_wp))
   end function rough_log2

   !> The normal score beyond which lies a tail of at most 1/2: four decimals, for a first guess.
   pure function rough_normal_score(log_tail) result(z)
      real(wp), intent(in) :: log_tail(lanes)
      real(wp), dimension(lanes) :: z, t

      t = sqrt(-2*log_tail)
      z = t - polynomial(normal_fit, 1/sqrt(t))
   end function rough_normal_score

   !> exp(x) = 2**k (1 + rest).
   pure subroutine reduce_exponential(x, k, rest)
      real(wp), intent(in) :: x(lanes)
      real(wp), intent(out) :: k(lanes), rest(lanes)
      real(wp) :: r(lanes)

      k = (x*(1/log(2.0_wp)) + rounder) - rounder
      r = (x - k*log2_head) - k*log2_rest
      rest = r + r*r*polynomial(exp_fit, r)
   end subroutine reduce_exponential

   pure function power_of_two(k) result(power)
      real(wp), intent(in) :: k(lanes)
      real(wp) :: power(lanes)
      integer :: i

      do i = 1, lanes
         power(i) = from_bits(shiftl(bits(k(i) + (rounder + exponent_bias)), fraction_bits))
      end do
   end function power_of_two

   !> x = 2**k (1 + f), with 1 + f between sqrt(1/2) and sqrt(2), for a normal number x > 0.
   pure subroutine split(x, k, f)
      real(wp), intent(in) :: x(lanes)
      real(wp), intent(out) :: k(lanes), f(lanes)
      integer(int64), parameter :: lowest = transfer(sqrt(0.5_wp), 0_int64)
      integer(int64) :: shifted
      integer :: i

      do i = 1, lanes
         shifted = bits(x(i)) + (bits(1.0_wp) - lowest)
         k(i) = from_bits(ior(shiftr(shifted, fraction_bits), bits(rounder))) &
                - (rounder + exponent_bias)
         f(i) = from_bits(iand(shifted, maskr(fraction_bits, int64)) + lowest) - 1
      end do
   end subroutine split

   !> f - log(1 + f) for the f of split, from log(1 + f) = 2 artanh(f/(2 + f)).
   pure function reduced_deviance(f) result(deviance)
      real(wp), intent(in) :: f(lanes)
      real(wp), dimension(lanes) :: deviance, s, square

      s = f/(2 + f)
      square = s*s
      deviance = s*(f - square*polynomial(log_fit, square))
   end function reduced_deviance

   !> Horner's rule, with the whole block in each step so that its vectors hide each other's delay.
   pure function polynomial(coefficients, x) result(y)
      real(wp), intent(in) :: coefficients(:), x(lanes)
      real(wp) :: y(lanes)
      integer :: j

      y = coefficients(size(coefficients))
      !GCC$ unroll 12
      do j = size(coefficients) - 1, 1, -1
         y = y*x + coefficients(j)
      end do
   end function polynomial

   elemental integer(int64) function bits(x)
      real(wp), intent(in) :: x

      bits = transfer(x, bits)
   end function bits

   elemental real(wp) function from_bits(pattern)
      integer(int64), intent(in) :: pattern

      from_bits = transfer(pattern, from_bits)
   end function from_bits

end module corrdist_elementary
