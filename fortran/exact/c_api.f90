!> The functions that fortran/include/corrdist.h declares.
module corrdist_c_api
   use, intrinsic :: iso_c_binding, only: c_double, c_int, c_size_t
   use corrdist_batch, only: evaluate
   implicit none(type, external)
   private
   public :: r2_for_c, pearson_for_c

contains

   integer(c_int) function r2_for_c(verb, total, first, n, k, last, value, status) &
      result(worst) bind(c, name="corrdist_r2")
      integer(c_int), value, intent(in) :: verb
      integer(c_size_t), value, intent(in) :: total
      real(c_double), dimension(total), intent(in) :: first, n, k, last
      real(c_double), intent(out) :: value(total)
      integer(c_int), intent(out), optional :: status(total)

      call evaluate(verb, total, first, n, k, last, value, status, worst)
   end function r2_for_c

   integer(c_int) function pearson_for_c(verb, total, first, n, last, value, status) &
      result(worst) bind(c, name="corrdist_pearson")
      integer(c_int), value, intent(in) :: verb
      integer(c_size_t), value, intent(in) :: total
      real(c_double), dimension(total), intent(in) :: first, n, last
      real(c_double), intent(out) :: value(total)
      integer(c_int), intent(out), optional :: status(total)

      call evaluate(verb, total, first, n, last=last, value=value, status=status, worst=worst)
   end function pearson_for_c

end module corrdist_c_api
