!> Stands in for the engine, with a function that no polynomial follows near one point.
module corrdist_batch
   use, intrinsic :: iso_c_binding, only: c_int, c_size_t
   use corrdist_codes, only: corrdist_ppf, corrdist_isf
   use corrdist_lanes, only: wp
   implicit none(type, external)
   private
   public :: evaluate

contains

   !> The identity, but for a slight bend at the argument 1/n. Quantiles and limits are alike.
   pure subroutine evaluate(law, verb, total, first, n, k, last, value, status, worst, steps)
      integer(c_int), intent(in) :: law, verb
      integer(c_size_t), intent(in) :: total, steps(5)
      real(wp), intent(in) :: first(1 + (total - 1)*steps(1)), last(1 + (total - 1)*steps(4)), n(1)
      real(wp), intent(in) :: k(1)
      real(wp), intent(out) :: value(total)
      integer(c_int), intent(out), optional :: status(total)
      integer(c_int), intent(out) :: worst

      select case (verb)
      case (corrdist_ppf)
         value = first
      case (corrdist_isf)
         value = 1 - first
      case default
         value = last
      end select
      value = value - 1.0e-7_wp*max(value - 1/n(1), 0.0_wp)
      if (verb == corrdist_ppf .and. last(1) == -1) value = -1  ! as for r, all the mass is there
      worst = 0
      if (present(status)) status = 0
   end subroutine evaluate

end module corrdist_batch
