!> Every function of Pearson's r, on one block.
module corrdist_pearson_law
   use corrdist_cases, only: cases, smaller_tail
   use corrdist_codes, only: corrdist_pdf, corrdist_logpdf, corrdist_ppf, corrdist_isf, &
                             corrdist_effect_from_cdf, corrdist_effect_from_sf
   use corrdist_elementary, only: expm1, log1p, rough_normal_score
   use corrdist_lanes, only: wp, lanes
   use corrdist_pearson_integral, only: pearson_tail, pearson_tail_in_effect
   use corrdist_point, only: point, point_from_value, point_from_log_odds, log_odds, moved, &
                             last_log_odds
   use corrdist_roots, only: find_root
   use corrdist_tail, only: tail, distribution_function, full_order
   implicit none(type, external)
   private
   public :: pearson_plan, pearson_block

   real(wp), parameter :: bottom = -1

contains

   !> The first guess of an inverse function, and the effort that an element is likely to need.
   pure subroutine pearson_plan(given, guess, work)
      type(cases), intent(in) :: given
      real(wp), intent(out) :: guess(lanes), work(lanes)
      real(wp), dimension(lanes) :: side, log_tail, bias

      work = 1/sqrt(given%n - 2)
      guess = 0
      if (given%verb < corrdist_ppf) return
      call smaller_tail(given, side, log_tail)
      bias = given%last/(given%n - 2)  ! of the log odds of r
      guess = log_odds(point_from_value(bottom, given%last)) &
              + side*null_distance(given%n, rough_normal_score(log_tail)) &
              + merge(bias, -bias, given%verb <= corrdist_isf)
   end subroutine pearson_plan

   pure function pearson_block(given) result(value)
      type(cases), intent(in) :: given
      real(wp), dimension(lanes) :: value, coordinate, step

      select case (given%verb)
      case (corrdist_ppf, corrdist_isf)
         call find_root(tail_by_log_odds, given, -last_log_odds, last_log_odds, coordinate, step)
      case (corrdist_effect_from_cdf, corrdist_effect_from_sf)
         call find_root(tail_by_effect, given, -last_log_odds, last_log_odds, coordinate, step)
      case default
         value = at_value(given)
         return
      end select
      value = moved(bottom, point_from_log_odds(bottom, coordinate), step)
      value = merge(value, step, step == step)
      ! By symmetry this median is 0, where rounding would leave a puzzling 1e-17.
      value = merge(0.0_wp, value, given%first == 0.5_wp .and. given%last == 0)
   end function pearson_block

   pure function at_value(given) result(value)
      type(cases), intent(in) :: given
      ! The density at -1 and 1, which is finite only for n = 4, is its value this close to them.
      real(wp), parameter :: least_distance = 1.0e-40_wp
      real(wp) :: value(lanes)
      type(point) :: x
      integer :: order

      order = merge(1, 0, given%verb == corrdist_pdf .or. given%verb == corrdist_logpdf)
      x = point_from_value(bottom, given%first)
      x%above = max(x%above, least_distance)
      x%below = max(x%below, least_distance)
      value = distribution_function(given%verb, &
                                    pearson_tail(x, given%n, point_from_value(bottom, given%last), &
                                                 order), x)
   end function at_value

   !> Roughly the log odds of r that has a normal score of at least 0 when rho = 0. At any rho,
   !> 2 freedom log cosh(artanh r - artanh rho) is nearly the square of a normal variable.
   pure function null_distance(n, score) result(distance)
      real(wp), intent(in) :: n(lanes), score(lanes)
      real(wp), dimension(lanes) :: distance, freedom, sinh_squared

      ! n - 5/2 in the centre of a large sample and n - 2 in a far tail, joined to fit n = 3.
      freedom = n - 2 - 0.5_wp*(n - 2)/(n - 2 + 0.37_wp + score**2/6)
      sinh_squared = min(expm1(score**2/freedom), exp(2*last_log_odds))
      distance = log1p(2*(sinh_squared + sqrt(sinh_squared*(1 + sinh_squared))))
   end function null_distance

   pure type(tail) function tail_by_log_odds(given, coordinate) result(found)
      type(cases), intent(in) :: given
      real(wp), intent(in) :: coordinate(lanes)

      found = pearson_tail(point_from_log_odds(bottom, coordinate), given%n, &
                           point_from_value(bottom, given%last), full_order)
   end function tail_by_log_odds

   pure type(tail) function tail_by_effect(given, coordinate) result(found)
      type(cases), intent(in) :: given
      real(wp), intent(in) :: coordinate(lanes)

      found = pearson_tail_in_effect(point_from_value(bottom, given%last), given%n, &
                                     point_from_log_odds(bottom, coordinate))
   end function tail_by_effect

end module corrdist_pearson_law
