!> Every function of the noncentral F, on one block.
module corrdist_ncf_law
   use corrdist_cases, only: cases, wanted_score
   use corrdist_codes, only: corrdist_ppf, corrdist_isf, corrdist_effect_from_cdf, &
                             corrdist_effect_from_sf
   use corrdist_contour, only: tail_in_log_odds, tail_in_effect
   use corrdist_elementary, only: exponential, expm1, logarithm
   use corrdist_lanes, only: wp, lanes, infinity
   use corrdist_law, only: law, interval
   use corrdist_ncf_saddle, only: find_saddle, log_height, nc_at, guess_log_x, guess_effect, &
                                  greatest_x, last_effect
   use corrdist_roots, only: find_root
   use corrdist_saddle, only: saddle
   use corrdist_step, only: effort
   use corrdist_tail, only: tail, distribution_function, order_for, full_order
   implicit none(type, external)
   private
   public :: describe_ncf, plan, evaluate, ncf_tail

   integer, parameter :: dfn = 1, dfd = 2  !< their places in the design

contains

   pure subroutine describe_ncf(ncf)
      type(law), intent(out) :: ncf

      ncf%support = interval(0, infinity)
      ncf%effects = interval(0, infinity)
      ncf%regular_effects = interval(0, 1.0e100_wp)
      ncf%design(dfn) = interval(1, 1.0e9_wp)
      ncf%design(dfd) = interval(1, 1.0e12_wp)
      ncf%plan => plan
      ncf%evaluate => evaluate
      ncf%log_density_at_end => log_density_at_end
   end subroutine describe_ncf

   pure subroutine plan(given, guess, work)
      type(cases), intent(in) :: given
      real(wp), intent(out) :: guess(lanes), work(lanes)
      type(saddle) :: s

      select case (given%verb)
      case (corrdist_ppf, corrdist_isf)
         call guess_log_x(given%design(:, dfn), given%design(:, dfd), given%effect, &
                          wanted_score(given), guess, s)
      case (corrdist_effect_from_cdf, corrdist_effect_from_sf)
         call guess_effect(within_reach(given%x), given%design(:, dfn), given%design(:, dfd), &
                           -wanted_score(given), guess, s)
      case default
         guess = 0
         call find_saddle(within_reach(given%x), given%design(:, dfn), given%design(:, dfd), &
                          given%effect, s)
      end select
      work = effort(s, seeks_root=given%verb >= corrdist_ppf)
   end subroutine plan

   pure subroutine evaluate(given, value)
      type(cases), intent(in) :: given
      real(wp), intent(out) :: value(lanes)
      real(wp), dimension(lanes) :: coordinate, step

      select case (given%verb)
      case (corrdist_ppf, corrdist_isf)
         call find_root(tail_by_log_x, given, -log(greatest_x), log(greatest_x), coordinate, step)
         value = exponential(coordinate)
         value = merge(value + value*expm1(step), value*exponential(step), abs(step) < 0.5_wp)
         value = merge(value, step, step == step)
      case (corrdist_effect_from_cdf, corrdist_effect_from_sf)
         value = confidence_limit(given)
      case default
         value = distribution_function(given%verb, ncf_tail(given, order_for(given%verb)), given%x)
      end select
   end subroutine evaluate

   !> At 0 the density goes as x**(dfn/2 - 1).
   pure real(wp) function log_density_at_end(x, design, nc) result(value)
      real(wp), intent(in) :: x, design(2), nc

      value = merge(-nc/2, sign(infinity, 2 - design(dfn)), design(dfn) == 2)
      if (x > 0) value = -infinity
   end function log_density_at_end

   pure function confidence_limit(given) result(nc)
      type(cases), intent(in) :: given
      ! A limit past the last effect is proportional to x to all digits, and still is when it is
      ! this much smaller. Five such cuts bring the largest x within reach.
      real(wp), parameter :: cut = 2.0_wp**166
      integer, parameter :: max_cuts = 5
      real(wp), dimension(lanes) :: nc, coordinate, step, scale, next_cut
      type(cases) :: scaled
      integer :: cuts

      scaled = given
      scale = 1
      do cuts = 0, max_cuts
         call find_root(tail_by_effect, scaled, 0.0_wp, last_effect, coordinate, step)
         next_cut = merge(cut, 1.0_wp, coordinate + step > last_effect)
         if (count(next_cut > 1) == 0) exit
         scaled%x = scaled%x/next_cut
         scale = scale*next_cut
      end do
      nc = nc_at(given%design(:, dfn), given%design(:, dfd), coordinate)
      nc = nc + (given%design(:, dfn) + given%design(:, dfd) + nc)*expm1(step)
      nc = merge(scale*max(nc, 0.0_wp), step, step == step)
   end function confidence_limit

   !> The tail at x, with `order` terms of its series in the relative change of x.
   pure type(tail) function ncf_tail(given, order) result(found)
      type(cases), intent(in) :: given
      integer, intent(in) :: order
      type(saddle) :: s

      call find_saddle(within_reach(given%x), given%design(:, dfn), given%design(:, dfd), &
                       given%effect, s)
      call tail_in_log_odds(s, log_height(s, given%effect), order, found)
      call extend_beyond_reach(given%x, s, found)
   end function ncf_tail

   pure subroutine tail_by_log_x(given, coordinate, found)
      type(cases), intent(in) :: given
      real(wp), intent(in) :: coordinate(lanes)
      type(tail), intent(out) :: found
      type(saddle) :: s

      call find_saddle(exponential(coordinate), given%design(:, dfn), given%design(:, dfd), &
                       given%effect, s)
      call tail_in_log_odds(s, log_height(s, given%effect), full_order, found)
   end subroutine tail_by_log_x

   pure subroutine tail_by_effect(given, coordinate, found)
      type(cases), intent(in) :: given
      real(wp), intent(in) :: coordinate(lanes)
      type(tail), intent(out) :: found
      real(wp), parameter :: exponential_factor(lanes) = 0
      real(wp) :: nc(lanes)
      type(saddle) :: s

      ! Adding d to nc multiplies M by exp((d/2) (z - p)/p).
      nc = nc_at(given%design(:, dfn), given%design(:, dfd), coordinate)
      call find_saddle(within_reach(given%x), given%design(:, dfn), given%design(:, dfd), nc, s)
      call tail_in_effect(s, log_height(s, nc), s%a + s%b + nc/2, exponential_factor, found)
      call extend_beyond_reach(given%x, s, found)
   end subroutine tail_by_effect

   pure function within_reach(x) result(held)
      real(wp), intent(in) :: x(lanes)
      real(wp) :: held(lanes)

      held = min(max(x, 1/greatest_x), greatest_x)
   end function within_reach

   !> Carry a tail that was found at within_reach(x) on to x itself.
   pure subroutine extend_beyond_reach(x, s, found)
      real(wp), intent(in) :: x(lanes)
      type(saddle), intent(in) :: s
      type(tail), intent(inout) :: found

      if (count(x /= within_reach(x)) == 0) return
      found%log_scale = found%log_scale + merge(s%a, -s%b, x < 1)*logarithm(x/within_reach(x))
   end subroutine extend_beyond_reach

end module corrdist_ncf_law
