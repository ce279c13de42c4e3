!> Arrays of x or q with scalar parameters.
program one_law
   use, intrinsic :: iso_fortran_env, only: dp => real64
   use corrdist_exact, only: exact_r2, exact_pearson, corrdist_ppf, corrdist_sf
   implicit none(type, external)

   real(dp), parameter :: q(4) = [0.05_dp, 0.5_dp, 0.95_dp, 1.5_dp]
   character(len=*), parameter :: line = "(a8, es26.17e3, i3)"
   real(dp) :: values(4)
   integer :: statuses(4), i

   call exact_r2(corrdist_ppf, q, 20.0_dp, 3.0_dp, 0.3_dp, values, statuses)
   print line, ("r2", values(i), statuses(i), i=1, 4)
   call exact_pearson(corrdist_sf, q(:3), 12.0_dp, 0.0_dp, values(:3), statuses(:3))
   print line, ("pearson", values(i), statuses(i), i=1, 3)
   call exact_pearson(corrdist_sf, q, 12.0_dp, 0.0_dp, values(:3), statuses(:3))
   print line, ("unequal", values(i), statuses(i), i=1, 3)
   call exact_r2(corrdist_sf, q(:3), 4.0_dp, 3.0_dp, 0.3_dp, values(:3), statuses(:3))
   print line, ("bad_n", values(i), statuses(i), i=1, 3)
end program one_law
