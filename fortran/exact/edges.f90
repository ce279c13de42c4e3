!> The elements that need no quadrature: NaN, values outside the domain, and its edges.
module corrdist_edges
   use, intrinsic :: iso_fortran_env, only: int64
   use corrdist_codes, only: corrdist_cdf, corrdist_sf, corrdist_pdf, corrdist_logcdf, &
                             corrdist_logsf, corrdist_logpdf, corrdist_ppf, corrdist_isf, &
                             corrdist_effect_from_sf, corrdist_ok, corrdist_nan_input, &
                             corrdist_domain_error
   use corrdist_lanes, only: wp, infinity, not_a_number
   use corrdist_law, only: law, interval, holds, has_design, has_effect
   implicit none(type, external)
   private
   public :: interior, settle

contains

   !> The first and last arguments of a function that go straight to the kernel.
   pure subroutine interior(the_law, verb, first, last)
      type(law), intent(in) :: the_law
      integer, intent(in) :: verb
      type(interval), intent(out) :: first, last

      first = inside(the_law%support)
      last = the_law%regular_effects
      if (verb > corrdist_isf) last = first
      if (verb >= corrdist_ppf) first = inside(interval(0, 1))
   end subroutine interior

   pure type(interval) function inside(range)
      type(interval), intent(in) :: range

      inside = interval(next_up(range%low), -next_up(-range%high))
   end function inside

   !> `nearest` would call the C library, and does not take infinity.
   pure real(wp) function next_up(x)
      real(wp), intent(in) :: x

      next_up = transfer(transfer(abs(x), 0_int64) + merge(-1, 1, x < 0), x)
      if (x < 0) next_up = -next_up
   end function next_up

   !> The result for an element that is not interior, unless it needs the kernel after all.
   pure subroutine settle(the_law, verb, first, design, last, value, status, settled)
      type(law), intent(in) :: the_law
      integer, intent(in) :: verb
      real(wp), intent(in) :: first, design(2), last
      real(wp), intent(out) :: value
      integer, intent(out) :: status
      logical, intent(out) :: settled
      logical :: certain

      settled = .true.
      value = not_a_number
      status = corrdist_nan_input
      if (first /= first .or. any(design /= design) .or. last /= last) return
      status = corrdist_domain_error
      if (.not. has_design(the_law, design(1), design(2))) return
      if (.not. merge(holds(the_law%support, last), has_effect(the_law, last), &
                      verb > corrdist_isf)) return
      if (verb >= corrdist_ppf .and. (first < 0 .or. first > 1)) return
      status = corrdist_ok

      certain = .not. holds(the_law%regular_effects, last)
      select case (verb)
      case (corrdist_cdf, corrdist_sf, corrdist_logcdf, corrdist_logsf)
         value = certain_tail(verb, first >= merge(last, the_law%support%high, certain))
      case (corrdist_pdf, corrdist_logpdf)
         if (certain) then
            value = merge(infinity, -infinity, first == last)
         else if (holds(the_law%support, first)) then
            value = the_law%log_density_at_end(first, design, last)
            settled = value == value
         else
            value = -infinity
         end if
         if (verb == corrdist_pdf) value = exp(value)
      case (corrdist_ppf, corrdist_isf)
         value = end_of(the_law%support, (first == 1) .eqv. (verb == corrdist_ppf))
         if (certain) value = last
      case default
         value = end_of(the_law%effects, (first == 1) .eqv. (verb == corrdist_effect_from_sf))
         if (last == the_law%support%low) value = the_law%effects%low
         if (last == the_law%support%high) value = the_law%effects%high
      end select
   end subroutine settle

   pure real(wp) function end_of(range, upper)
      type(interval), intent(in) :: range
      logical, intent(in) :: upper

      end_of = merge(range%high, range%low, upper)
   end function end_of

   pure real(wp) function certain_tail(verb, all_below) result(value)
      integer, intent(in) :: verb
      logical, intent(in) :: all_below
      logical :: whole

      whole = all_below .eqv. (verb == corrdist_cdf .or. verb == corrdist_logcdf)
      if (verb == corrdist_cdf .or. verb == corrdist_sf) then
         value = merge(1.0_wp, 0.0_wp, whole)
      else
         value = merge(0.0_wp, -infinity, whole)
      end if
   end function certain_tail

end module corrdist_edges
