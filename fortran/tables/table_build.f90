!> Fit the pieces of a table to the engine's values, and check each between its nodes.
module corrdist_table_build
   use, intrinsic :: iso_c_binding, only: c_int, c_size_t
   use, intrinsic :: iso_fortran_env, only: int64
   use corrdist_codes, only: corrdist_ppf, corrdist_isf, corrdist_effect_from_cdf, corrdist_ok
   use corrdist_lanes, only: wp, pi, not_a_number
   use corrdist_law, only: law, interval
   use corrdist_laws, only: find_law
   use corrdist_table_layout, only: header, ask_engine, is_limit, key_of, start_of, degree, &
                                    near_origin, near_top, row_size, beyond, below_origin, stamp
   implicit none(type, external)
   private
   public :: tabulate

   real(wp), parameter :: angles(0:degree) = [0, 1, 2, 3, 4, 5, 6, 7]*(pi/degree)
   !> Chebyshev's extrema on [0, 1], cut to 12 bits so that a probability at a node is exact. The
   !> first is 0, which makes the constant term a value of the engine's with no further rounding.
   real(wp), parameter :: nodes(0:degree) = anint(2048*(1 - cos(angles)))/4096
   !> Peaks of the error: its leading term is largest at the first, where the next term vanishes.
   real(wp), parameter :: checks(2) = [0.5_wp, 0.28125_wp]
   !> Where the engine is asked. A piece's last node is the first of its neighbour.
   real(wp), parameter :: samples(0:degree + 1) = [nodes(:degree - 1), checks]
   integer, parameter :: per_piece = size(samples)

   !> Pieces in one call of the engine: enough to fill its blocks, with a frame of 10 KB.
   integer, parameter :: run = 64
   !> The share of the allowance by which a piece may differ from the engine, whose own error takes
   !> up to about 40% of it.
   real(wp), parameter :: share = 0.5_wp
   real(wp), parameter :: eps = epsilon(1.0_wp)

contains

   !> Tabulate the quantiles (corrdist_ppf) or a confidence limit of a law.
   !> The table gets as many pieces as `room` numbers hold. With any status but corrdist_ok it is
   !> still a table, which answers NaN as the engine does.
   pure subroutine tabulate(law_code, verb, design, fixed, room, about, rows, status) &
      bind(c, name="corrdist_kernel_tabulate")
      integer(c_int), value, intent(in) :: law_code, verb
      real(wp), intent(in) :: design(2)
      real(wp), value, intent(in) :: fixed
      integer(c_size_t), value, intent(in) :: room
      type(header), intent(out) :: about
      real(wp), intent(out) :: rows(0:degree, near_origin:near_top, 0:room/row_size - 2)
      integer(c_int), intent(out) :: status
      type(law) :: the_law
      type(interval) :: arguments, values
      real(wp) :: ignored(1)
      integer(c_int) :: code(1)
      integer(int64) :: first
      integer :: side

      call find_law(law_code, the_law)
      arguments = merge(the_law%support, interval(0, 1), verb > corrdist_isf)
      values = merge(the_law%effects, the_law%support, verb > corrdist_isf)
      about = header(stamp, top=0, pieces=room/row_size - 3, law=law_code, verb=verb, &
                     design=design, fixed=fixed, lowest=arguments%low, origin=arguments%low, &
                     highest=min(arguments%high, huge(fixed)), least_value=values%low, &
                     greatest_value=values%high)
      call ask_engine(about, verb, 1, [1.0_wp], ignored, code)
      status = code(1)
      if (status == corrdist_ok .and. is_limit(about)) about%origin = origin_of(about)
      about%top = key_of(max(about%highest - about%origin, eps)/2)

      do side = near_origin, near_top
         do first = 0, about%pieces - 1, run
            call fit_run(about, side, first, int(min(about%pieces - first, int(run, int64))), rows)
         end do
      end do
      rows(:, :, about%pieces + beyond) = not_a_number
      rows(:, :, about%pieces + below_origin) = 0
      rows(0, :, about%pieces + below_origin) = about%least_value
   end subroutine tabulate

   !> A limit is the least effect up to the quantile at that effect, and has a corner there.
   pure real(wp) function origin_of(about) result(origin)
      type(header), intent(in) :: about
      type(header) :: at_least_effect
      real(wp) :: quantile(1)

      at_least_effect = about
      at_least_effect%verb = merge(corrdist_ppf, corrdist_isf, &
                                   about%verb == corrdist_effect_from_cdf)
      at_least_effect%fixed = about%least_value
      call ask_engine(at_least_effect, int(at_least_effect%verb, c_int), 1, [about%fixed], quantile)
      origin = merge(min(quantile(1), about%highest), about%lowest, quantile(1) > about%lowest)
   end function origin_of

   pure subroutine fit_run(about, side, first, length, rows)
      type(header), intent(in) :: about
      integer, intent(in) :: side, length
      integer(int64), intent(in) :: first
      real(wp), intent(inout) :: rows(0:degree, near_origin:near_top, 0:about%pieces - 1)
      real(wp), dimension(0:per_piece*run) :: argument, value
      real(wp) :: start, width, last
      integer(c_int) :: verb
      integer :: i, at

      argument(0) = start_of(about%top - first + 1)
      do i = 0, length - 1
         call extent(about, first + i, start, width)
         argument(per_piece*i + 1:per_piece*(i + 1)) = start + width*samples
      end do
      verb = int(about%verb, c_int)
      associate (used => argument(:per_piece*length))
         if (side == near_origin) then
            used = about%origin + used
         else if (is_limit(about)) then
            used = about%highest - used
         else
            verb = corrdist_isf
         end if
      end associate
      call ask_engine(about, verb, per_piece*length + 1, argument, value)

      last = value(0)
      do i = 0, length - 1
         at = per_piece*i + 1
         call extent(about, first + i, start, width)
         rows(:, side, first + i) = piece(about, width, argument(at), value(at), last)
         last = value(at)
      end do
   end subroutine fit_run

   pure subroutine extent(about, number, start, width)
      type(header), intent(in) :: about
      integer(int64), intent(in) :: number
      real(wp), intent(out) :: start, width

      start = start_of(about%top - number)
      width = start_of(about%top - number + 1) - start
   end subroutine extent

   !> The coefficients in p less the start of the piece, or NaN if it fails a check.
   pure function piece(about, width, argument, value, last) result(c)
      type(header), intent(in) :: about
      real(wp), intent(in) :: width
      real(wp), dimension(0:per_piece - 1), intent(in) :: argument, value  !< at the samples
      real(wp), intent(in) :: last  !< the value at the last node
      real(wp) :: c(0:degree), rise, scale
      integer :: i, j

      ! Differences from one value keep the digits of a narrow law.
      c(:degree - 1) = value(:degree - 1) - value(0)
      c(degree) = last - value(0)
      call interpolate(c)
      c(0) = value(0)
      do i = degree, per_piece - 1
         rise = 0
         do j = degree, 1, -1
            rise = (rise + c(j))*samples(i)
         end do
         if (.not. abs((c(0) - value(i)) + rise) &
             <= leeway(about, argument(i), value(i), abs(last - value(0))/width)) c = not_a_number
      end do
      scale = 1
      do j = 1, degree
         scale = scale/width
         c(j) = c(j)*scale
      end do
   end function piece

   !> Turn values at the nodes into coefficients, by way of Newton's divided differences.
   pure subroutine interpolate(c)
      real(wp), intent(inout) :: c(0:degree)
      integer :: i, j

      do j = 1, degree
         do i = degree, j, -1
            c(i) = (c(i) - c(i - 1))/(nodes(i) - nodes(i - j))
         end do
      end do
      do j = degree - 1, 0, -1
         do i = j, degree - 1
            c(i) = c(i) - nodes(j)*c(i + 1)
         end do
      end do
   end subroutine interpolate

   !> How far a piece may be from the engine's value, given the allowances of docs/tables.md.
   pure real(wp) function leeway(about, argument, value, slope)
      type(header), intent(in) :: about
      real(wp), intent(in) :: argument, value, slope
      real(wp) :: to_edge

      if (is_limit(about)) then
         leeway = share*(1.0e-12_wp*max(abs(value), abs(argument), 1/about%design(1)) &
                         + 4*eps*slope*merge(argument, 1.0_wp, about%lowest == 0))
      else
         ! The engine's values are rounded, and that alone can put them 1.5 units from the piece.
         to_edge = min(abs(value), about%greatest_value - abs(value))
         leeway = share*(1.0e-14_wp*(5 - log(argument))*argument*slope + 16*eps*to_edge) &
                  + 1.5_wp*spacing(value)
      end if
   end function leeway

end module corrdist_table_build
