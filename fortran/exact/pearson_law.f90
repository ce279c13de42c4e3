!> Every function of Pearson's r, on one block.
module corrdist_pearson_law
   use corrdist_cases, only: cases, wanted_score
   use corrdist_codes, only: corrdist_ppf, corrdist_isf, corrdist_effect_from_cdf, &
                             corrdist_effect_from_sf
   use corrdist_cumulants, only: pearson_cumulants
   use corrdist_elementary, only: expm1, log1p
   use corrdist_lanes, only: wp, lanes, infinity, not_a_number
   use corrdist_law, only: law, interval, nearly_one
   use corrdist_pearson_integral, only: pearson_tail, pearson_tail_in_effect
   use corrdist_point, only: point, point_from_value, point_from_log_odds, log_odds, moved, &
                             last_log_odds
   use corrdist_roots, only: find_root
   use corrdist_tail, only: tail, distribution_function, order_for, full_order
   implicit none(type, external)
   private
   public :: describe_pearson

   real(wp), parameter :: bottom = -1

contains

   pure subroutine describe_pearson(pearson)
      type(law), intent(out) :: pearson

      pearson%support = interval(bottom, 1)
      pearson%effects = interval(-1, 1)
      pearson%regular_effects = interval(-nearly_one, nearly_one)
      pearson%design(1) = interval(3, 1.0e12_wp)  ! n, as far as it is tested
      pearson%easy_design = 1000
      pearson%effort_by_design = .true.
      pearson%plan => plan
      pearson%evaluate => evaluate
      pearson%log_density_at_end => log_density_at_end
      pearson%cumulants => cumulants
   end subroutine describe_pearson

   pure subroutine plan(given, guess, work)
      type(cases), intent(in) :: given
      real(wp), intent(out) :: guess(lanes), work(lanes)
      real(wp), dimension(lanes) :: score, known, bias

      work = 1/sqrt(given%design(:, 1) - 2)
      guess = 0
      if (given%verb < corrdist_ppf) return
      score = wanted_score(given)
      known = merge(given%effect, given%x, given%verb <= corrdist_isf)
      bias = known/(given%design(:, 1) - 2)  ! of the log odds of r
      guess = log_odds(point_from_value(bottom, known)) &
              + sign(null_distance(given%design(:, 1), score), score) &
              + merge(bias, -bias, given%verb <= corrdist_isf)
   end subroutine plan

   pure subroutine evaluate(given, value)
      type(cases), intent(in) :: given
      real(wp), intent(out) :: value(lanes)
      real(wp), dimension(lanes) :: coordinate, step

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
      value = merge(0.0_wp, value, given%probability == 0.5_wp &
                    .and. merge(given%effect, given%x, given%verb <= corrdist_isf) == 0)
   end subroutine evaluate

   !> At an end the density goes as the distance to the power n/2 - 2.
   pure real(wp) function log_density_at_end(x, design, rho) result(value)
      real(wp), intent(in) :: x, design(2), rho

      associate (at_either_end => x, at_any_effect => rho)
         value = merge(not_a_number, sign(infinity, 4 - design(1)), design(1) == 4)
      end associate
   end function log_density_at_end

   pure subroutine cumulants(higher, design, rho, kappa)
      logical, intent(in) :: higher
      real(wp), intent(in) :: design(lanes, 2), rho(lanes)
      real(wp), intent(out) :: kappa(lanes, 4)

      kappa = pearson_cumulants(higher, design(:, 1), rho)
   end subroutine cumulants

   pure function at_value(given) result(value)
      type(cases), intent(in) :: given
      ! The density at -1 and 1, which is finite only for n = 4, is its value this close to them.
      real(wp), parameter :: least_distance = 1.0e-40_wp
      real(wp) :: value(lanes)
      type(point) :: x
      type(tail) :: found

      x = point_from_value(bottom, given%x)
      x%above = max(x%above, least_distance)
      x%below = max(x%below, least_distance)
      found = pearson_tail(x, given%design(:, 1), point_from_value(bottom, given%effect), &
                           order_for(given%verb))
      value = distribution_function(given%verb, found, x%above, x%below)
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

   pure subroutine tail_by_log_odds(given, coordinate, found)
      type(cases), intent(in) :: given
      real(wp), intent(in) :: coordinate(lanes)
      type(tail), intent(out) :: found

      found = pearson_tail(point_from_log_odds(bottom, coordinate), given%design(:, 1), &
                           point_from_value(bottom, given%effect), full_order)
   end subroutine tail_by_log_odds

   pure subroutine tail_by_effect(given, coordinate, found)
      type(cases), intent(in) :: given
      real(wp), intent(in) :: coordinate(lanes)
      type(tail), intent(out) :: found

      found = pearson_tail_in_effect(point_from_value(bottom, given%x), given%design(:, 1), &
                                     point_from_log_odds(bottom, coordinate))
   end subroutine tail_by_effect

end module corrdist_pearson_law
