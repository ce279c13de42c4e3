!> Each Fortran routine of the tables and the moments. Prints name, value, status.
program tables_and_moments
   use, intrinsic :: iso_c_binding, only: wp => c_double
   use corrdist_exact, only: corrdist_ppf, corrdist_isf
   use corrdist_moments, only: r2_stats, pearson_stats, r2_moment, pearson_moment
   use corrdist_tables, only: quantile_table, tabulate_r2, tabulate_pearson, look_up
   implicit none(type, external)

   type(quantile_table), allocatable :: table
   real(wp) :: x, y, values(2), others(2), many(1000), q(1000)
   integer :: status, statuses(2), i

   allocate (table, stat=status)
   call tabulate_r2(20.0_wp, 3.0_wp, 0.3_wp, table, status)
   call show("built", 0.0_wp, status)
   call look_up(table, corrdist_ppf, 0.95_wp, x, status)
   call show("scalar", x, status)
   call look_up(table, corrdist_isf, [0.05_wp, -1.0_wp], values, statuses)
   call show("array", values(1), statuses(1))
   call show("negative", values(2), statuses(2))
   call look_up(table, corrdist_ppf, [0.5_wp], values, statuses)
   call show("unequal", values(1), statuses(1))
   call tabulate_pearson(4.0_wp, 0.0_wp, table)
   q = [(merge(0.9_wp**i, i/1000.0_wp, mod(i, 4) > 0), i=1, 1000)]
   call look_up(table, corrdist_ppf, q, many)
   call show("uniform", maxval(abs(many - (2*q - 1))), 0)

   call r2_stats(20.0_wp, 3.0_wp, 0.3_wp, x, y, status=status)
   call show("r2_mean", x, status)
   call show("r2_variance", y, status)
   call pearson_stats(4.0_wp, 0.0_wp, kurtosis=x, status=status)
   call show("kurtosis", x, status)
   call r2_stats([5.0_wp, 3.0_wp], [2.0_wp, 2.0_wp], [0.0_wp, 0.0_wp], variance=values, &
                 skewness=others, status=statuses)
   call show("variances", values(1), statuses(1))
   call show("skewness", others(1), statuses(1))
   call show("small_n", values(2), statuses(2))
   call pearson_stats([4.0_wp], [0.0_wp], values, status=statuses)
   call show("unequal", values(1), statuses(1))
   call r2_moment(3, 5.0_wp, 2.0_wp, 0.0_wp, x, status)
   call show("r2_third", x, status)
   call r2_moment(2, [5.0_wp, 5.0_wp], [2.0_wp, 2.0_wp], [0.0_wp, 1.0_wp], values, statuses)
   call show("r2_seconds", sum(values), maxval(statuses))
   call pearson_moment(2, 101.0_wp, 0.0_wp, x, status)
   call show("second", x, status)
   call pearson_moment(4, [4.0_wp, 3.0_wp], [0.0_wp, 0.0_wp], values, statuses)
   call show("fourths", sum(values), maxval(statuses))

contains

   subroutine show(name, value, code)
      character(len=*), intent(in) :: name
      real(wp), intent(in) :: value
      integer, intent(in) :: code

      print "(a, es26.17e3, i2)", name, value, code
   end subroutine show

end program tables_and_moments
