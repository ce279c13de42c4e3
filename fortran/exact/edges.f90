!> The elements that need no quadrature: NaN, values outside the domain, and its edges.
module corrdist_edges
   use corrdist_codes, only: corrdist_cdf, corrdist_sf, corrdist_pdf, corrdist_logcdf, &
                             corrdist_logsf, corrdist_logpdf, corrdist_ppf, corrdist_isf, &
                             corrdist_effect_from_sf, corrdist_ok, corrdist_nan_input, &
                             corrdist_domain_error
   use corrdist_elementary, only: log1p
   use corrdist_lanes, only: wp, lanes, infinity, not_a_number
   implicit none(type, external)
   private
   public :: is_interior, settle

   !> Larger values are refused. The method has no limit of its own, but these are what is tested.
   real(wp), parameter :: max_n = 1.0e12_wp, max_k = 1.0e9_wp

contains

   !> Whether everything is strictly inside its range. The support is [bottom, 1]; r has k = 1.
   elemental logical function is_interior(bottom, verb, first, n, k, last)
      real(wp), intent(in) :: bottom, first, n, k, last
      integer, intent(in) :: verb

      is_interior = is_design(n, k) .and. last < 1 .and. first < 1 &
                    .and. first > merge(bottom, 0.0_wp, verb < corrdist_ppf) &
                    .and. (last > bottom .or. (last == 0 .and. verb <= corrdist_isf))
   end function is_interior

   elemental logical function is_design(n, k)
      real(wp), intent(in) :: n, k

      is_design = k >= 1 .and. k <= max_k .and. n >= k + 2 .and. n <= max_n
   end function is_design

   !> The result for an element that is not interior, unless it needs the quadrature after all.
   pure subroutine settle(bottom, verb, first, n, k, last, value, status, settled)
      real(wp), intent(in) :: bottom, first, n, k, last
      integer, intent(in) :: verb
      real(wp), intent(out) :: value
      integer, intent(out) :: status
      logical, intent(out) :: settled

      settled = .true.
      value = not_a_number
      status = corrdist_nan_input
      if (first /= first .or. n /= n .or. k /= k .or. last /= last) return
      status = corrdist_domain_error
      if (.not. is_design(n, k) .or. last < bottom .or. last > 1) return
      if (verb >= corrdist_ppf .and. (first < 0 .or. first > 1)) return
      status = corrdist_ok

      select case (verb)
      case (corrdist_cdf, corrdist_sf, corrdist_logcdf, corrdist_logsf)
         value = certain_tail(verb, first >= merge(last, 1.0_wp, abs(last) == 1))
      case (corrdist_pdf, corrdist_logpdf)
         call edge_log_density(bottom, first, n, k, last, value, settled)
         if (verb == corrdist_pdf) value = exp(value)
      case (corrdist_ppf, corrdist_isf)
         value = merge(1.0_wp, bottom, (first == 1) .eqv. (verb == corrdist_ppf))
         if (abs(last) == 1) value = last
      case default
         value = merge(1.0_wp, bottom, (first == 1) .eqv. (verb == corrdist_effect_from_sf))
         if (last == 1 .or. last == bottom) value = last
      end select
   end subroutine settle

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

   !> At an end the density goes as the distance to the power freedom/2 - 1.
   pure subroutine edge_log_density(bottom, x, n, k, effect, value, settled)
      real(wp), intent(in) :: bottom, x, n, k, effect
      real(wp), intent(out) :: value
      logical, intent(out) :: settled
      real(wp) :: freedom, block(lanes)

      settled = .true.
      freedom = merge(k, n - k - 1, x == 0)
      if (abs(effect) == 1) then
         value = merge(infinity, -infinity, x == effect)
      else if (x < bottom .or. x > 1 .or. freedom > 2) then
         value = -infinity
      else if (freedom < 2) then
         value = infinity
      else if (bottom < 0) then
         value = 0
         settled = .false.
      else if (x == 1) then
         value = log((k/2 + effect)/(1 - effect))
      else
         block = -effect
         block = log1p(block)
         value = log((n - 3)/2) + (n - 1)/2*block(1)
      end if
   end subroutine edge_log_density

end module corrdist_edges
