!> The kernel that entries.c calls, at each CPU level.
module corrdist_c_api
   use, intrinsic :: iso_c_binding, only: c_double, c_int, c_size_t
   use corrdist_batch, only: evaluate
   implicit none(type, external)
   private
   public :: evaluate_for_c

contains

   pure subroutine evaluate_for_c(verb, total, first, n, k, last, value, status, worst, steps) &
      bind(c, name="corrdist_kernel_evaluate")
      integer(c_int), value, intent(in) :: verb
      integer(c_size_t), value, intent(in) :: total
      integer(c_size_t), intent(in) :: steps(5)
      ! allow(assumed-size)
      real(c_double), intent(in) :: first(*), n(*), last(*)
      ! allow(assumed-size)
      real(c_double), intent(in), optional :: k(*)
      ! allow(assumed-size)
      real(c_double), intent(inout) :: value(*)
      integer(c_int), intent(out), optional :: status(total)
      integer(c_int), intent(out) :: worst

      call evaluate(verb, total, first, n, k, last, value, status, worst, steps)
   end subroutine evaluate_for_c

end module corrdist_c_api
