!> Algorithm AS 63 (Majumder & Bhattacharjee, 1973): the incomplete beta function ratio.
! allow(implicit-external-procedures, old-style-array-literal)
module corrdist_betain
   use corrdist_legacy_support, only: dp, is_finite, in_unit_interval, record
   implicit none
   private
   public :: betain, betain_fields

   integer, parameter :: bad_parameter = 1, bad_x = 2, gave_up = 3

   !> An entry of the trace is (i, phase, u_i, u_0 + ... + u_i, the value if the sum ended here).
   integer, parameter :: betain_fields = 5
   integer, parameter :: first_term = 0, by_parts = 1, changeover = 2, raising_p = 3

   real(dp), parameter :: acu = 1.0e-15_dp

   !> Most input takes tens of terms. The slowest, a small p with x just above the mean, takes
   !> about 25 q, so this cap serves up to q = 4e6 there and still ends within a second.
   integer, parameter :: max_terms = 100000000

contains

   !> I_x(p, q) by Soper's reduction, or x on a fault.
   function betain(x, p, q, beta, ifault, trace, entries) result(ratio)
      real(dp), intent(in) :: x, p, q
      real(dp), intent(in) :: beta  !< the LOGARITHM of the complete beta function B(p, q)
      !> 1 unless p and q are positive and p, q and beta are finite; 2 unless x is in [0, 1];
      !> 3 if the series does not settle within the cap, or the result overflows; otherwise 0
      integer, intent(out) :: ifault
      real(dp), intent(inout), optional :: trace(:, :)  !< trace(:, i + 1) receives term i
      integer, intent(out), optional :: entries  !< number of terms, recorded or not
      real(dp) :: ratio

      real(dp) :: a, b, z, zc, parts, factor, odds, term, total
      integer :: i, phase
      logical :: mirrored, settled

      ratio = x
      if (present(entries)) entries = 0
      ifault = bad_parameter
      if (.not. (is_finite(p) .and. is_finite(q) .and. is_finite(beta))) return
      if (p <= 0 .or. q <= 0) return
      ifault = bad_x
      if (.not. in_unit_interval(x)) return
      ifault = 0
      if (x <= 0 .or. x >= 1) return

      ! Sum I_z(a, b) with z below the mean, using I_x(p, q) = 1 - I_(1-x)(q, p) if need be.
      mirrored = p < (p + q)*x
      a = merge(q, p, mirrored)
      b = merge(p, q, mirrored)
      z = merge(1 - x, x, mirrored)
      zc = merge(x, 1 - x, mirrored)

      parts = aint(b + zc*(a + b))  ! a real number, as it need not fit an integer
      odds = z/zc
      factor = exp(a*log(z) + (b - 1)*log(zc) - beta)

      i = 0
      phase = first_term
      term = 1
      total = 1
      settled = .false.
      do
         if (present(trace)) then
            call record(trace, i + 1, (/real(i, dp), real(phase, dp), term, total, scaled(total)/))
         end if
         if (settled .or. i == max_terms .or. .not. is_finite(total)) exit

         i = i + 1
         if (i <= parts) then
            phase = by_parts
            term = term*((b - i)*odds/(a + i))
         else if (i <= parts + 1) then
            phase = changeover
            term = term*((b - i)*z/(a + i))
         else
            phase = raising_p
            term = term*((a + b + (i - parts - 2))*z/(a + i))
         end if
         total = total + term
         settled = abs(term) <= acu .and. abs(term) <= acu*total
      end do
      if (present(entries)) entries = i + 1

      if (settled .and. is_finite(scaled(total))) then
         ratio = scaled(total)
      else
         ifault = gave_up
      end if

   contains

      !> The ratio that a sum of terms stands for.
      real(dp) function scaled(partial_sum)
         real(dp), intent(in) :: partial_sum

         scaled = partial_sum*factor/a
         if (mirrored) scaled = 1 - scaled
      end function scaled

   end function betain

end module corrdist_betain
