!> What a table holds: one function of the engine, of one argument, as piecewise polynomials.
!>
!> The argument is a probability for a quantile, and the observed value for a confidence limit. It
!> runs from an origin to the top of its range, and the function is analytic between them. Let p be
!> its distance from the nearer of those ends. (So a table of limits pays only if the statistic is
!> bounded; if not, it leaves all to the engine.)
!>
!> Each binade of p is cut into 16 pieces, so the leading bits of p number the piece and the others
!> are the coordinate within it: a look-up needs no logarithm or search.
!>
!> In storage a table is a header, then the pieces from the middle outwards with the two sides of
!> each together, and then two pseudo-pieces. A piece that starts with NaN is left to the engine.
module corrdist_table_layout
   use, intrinsic :: iso_c_binding, only: c_int, c_int64_t, c_size_t
   use, intrinsic :: iso_fortran_env, only: int64
   use corrdist_batch, only: evaluate
   use corrdist_codes, only: corrdist_isf, corrdist_ppf, r2_code, pearson_code
   use corrdist_lanes, only: wp
   implicit none(type, external)
   private
   public :: header, upgraded, ask_engine, is_limit, key_of, start_of

   !> A piece is 33 of its half-widths from the singular point p = 0, so each degree gains a factor
   !> of 66. Degree 7 leaves about 1e-15 of log(p), and fills one cache line.
   integer, parameter, public :: degree = 7, piece_bits = 4
   integer, parameter, public :: coordinate_bits = digits(1.0_wp) - 1 - piece_bits
   integer, parameter, public :: near_origin = 0, near_top = 1
   !> The numbers in both sides of a piece, which is also the room for the header.
   integer, parameter, public :: row_size = 2*(degree + 1)
   !> The rows after the last piece: all that lies beyond it, and all that lies below the origin.
   integer, parameter, public :: beyond = 0, below_origin = 1
   !> Marks storage that holds a table of this layout.
   integer(int64), parameter, public :: stamp = int(z"636F727274626C32", int64)
   integer(int64), parameter :: first_stamp = stamp - 1

   type, bind(c) :: header
      integer(c_int64_t) :: stamp
      integer(c_int64_t) :: top  !< the key of the middle piece, which is number 0
      integer(c_int64_t) :: pieces  !< on each side
      integer(c_int64_t) :: law, verb
      real(wp) :: design(2)
      real(wp) :: fixed  !< the effect of a quantile, or the probability of a limit
      real(wp) :: lowest, origin, highest  !< of the argument
      real(wp) :: least_value, greatest_value
   end type header

contains

   !> A program may have kept a table of quantiles in the first layout, whose pieces are the same.
   !> Its header goes on with the verb, n, k, the effect and the bottom of the support.
   pure type(header) function upgraded(stored) result(about)
      type(header), intent(in) :: stored

      about = stored
      if (stored%stamp /= first_stamp .or. stored%law /= corrdist_ppf) return
      about = header(stamp, stored%top, stored%pieces, &
                     law=merge(r2_code, pearson_code, stored%fixed == 0), verb=corrdist_ppf, &
                     design=[transfer(stored%verb, 1.0_wp), stored%design(1)], &
                     fixed=stored%design(2), lowest=0, origin=0, highest=1, &
                     least_value=stored%fixed, greatest_value=1)
   end function upgraded

   pure logical function is_limit(about)
      type(header), intent(in) :: about

      is_limit = about%verb > corrdist_isf
   end function is_limit

   !> The engine's own values at the table's parameters.
   pure subroutine ask_engine(about, verb, length, argument, value, status)
      type(header), intent(in) :: about
      integer(c_int), intent(in) :: verb
      integer, intent(in) :: length
      real(wp), intent(in) :: argument(length)
      real(wp), intent(out) :: value(length)
      integer(c_int), intent(out), optional :: status(length)
      integer(c_size_t), parameter :: first_varies(5) = [1, 0, 0, 0, 1], &
                                      last_varies(5) = [0, 0, 0, 1, 1]
      integer(c_int) :: worst

      if (is_limit(about)) then
         call evaluate(int(about%law, c_int), verb, int(length, c_size_t), [about%fixed], &
                       about%design(1:), about%design(2:), argument, value, status, worst, &
                       last_varies)
      else
         call evaluate(int(about%law, c_int), verb, int(length, c_size_t), argument, &
                       about%design(1:), about%design(2:), [about%fixed], value, status, worst, &
                       first_varies)
      end if
   end subroutine ask_engine

   !> The leading bits of p, which grow by 1 from each piece to the next.
   elemental integer(int64) function key_of(p)
      real(wp), intent(in) :: p

      key_of = shiftr(transfer(p, key_of), coordinate_bits)
   end function key_of

   !> The least p with that key.
   elemental real(wp) function start_of(key)
      integer(int64), intent(in) :: key

      start_of = transfer(shiftl(key, coordinate_bits), start_of)
   end function start_of

end module corrdist_table_layout
