!> The Fortran entry points, for surroundings.c. This does no arithmetic, so that it cannot trap.
module surroundings
   use, intrinsic :: iso_c_binding, only: dp => c_double, c_int
   use corrdist_exact, only: exact_r2, exact_pearson, corrdist_sf, corrdist_ppf
   use corrdist_legacy, only: module_alogam => alogam, module_betain => betain, &
                              module_sqmcor => sqmcor, module_sqmcq => sqmcq, sqmcq_fields
   use corrdist_moments, only: r2_stats, pearson_stats, r2_moment, pearson_moment
   use corrdist_tables, only: quantile_table, tabulate_r2, tabulate_pearson, look_up
   implicit none(type, external)
   private
   public :: call_from_fortran, moments_from_fortran, tables_from_fortran

   type(quantile_table) :: table

contains

   subroutine call_from_fortran(x, n, effect, results) bind(c)
      real(dp), intent(in) :: x, n, effect
      real(dp), intent(out) :: results(22)
      real(dp), external :: alogam, betain, sqmcor, sqmcq
      real(dp) :: trace(sqmcq_fields, 2)
      integer :: fault

      results = 0
      call exact_r2(corrdist_ppf, x, n, 3.0_dp, effect, results(1))
      call exact_r2(corrdist_sf, [x], n, 3.0_dp, effect, results(2:2))
      call exact_r2(corrdist_sf, [x], [n], [3.0_dp], [effect], results(3:3))
      call exact_pearson(corrdist_ppf, x, n, effect, results(4))
      call exact_pearson(corrdist_sf, [x], n, effect, results(5:5))
      call exact_pearson(corrdist_sf, [x], [n], [effect], results(6:6))

      trace = 0
      results(7) = module_alogam(x, fault)
      results(8) = module_betain(x, 2.0_dp, 3.0_dp, effect, fault)
      results(9) = module_sqmcor(x, 4, 20, effect, fault)
      results(10) = module_sqmcq(x, 4, 20, effect, fault, trace=trace)
      results(11:18) = trace(:, 2)
      results(19) = alogam(x, fault)
      results(20) = betain(x, 2.0_dp, 3.0_dp, effect, fault)
      results(21) = sqmcor(x, 4, 20, effect, fault)
      results(22) = sqmcq(x, 4, 20, effect, fault)
   end subroutine call_from_fortran

   subroutine moments_from_fortran(n, effect, results) bind(c)
      real(dp), intent(in) :: n, effect
      real(dp), intent(out) :: results(4)

      call r2_stats(n, 1.0_dp, effect, kurtosis=results(1))
      call pearson_stats([n], [effect], variance=results(2:2))
      call r2_moment(2, [n], [1.0_dp], [effect], results(3:3))
      call pearson_moment(2, n, effect, results(4))
   end subroutine moments_from_fortran

   subroutine tables_from_fortran(q, count, results) bind(c)
      integer(c_int), value, intent(in) :: count
      real(dp), intent(in) :: q(count)
      real(dp), intent(out) :: results(count + 1)

      call tabulate_pearson(20.0_dp, 0.3_dp, table)
      call look_up(table, corrdist_ppf, q, results(:count))
      call tabulate_r2(20.0_dp, 3.0_dp, q(count), table)
      call look_up(table, corrdist_ppf, q(1), results(count + 1))
   end subroutine tables_from_fortran

end module surroundings
