!> guard.c for Fortran: between enter and leave, the floating-point environment is the default one.
!> Store the result in a volatile variable, or the compiler may compute it after leave.
module corrdist_environment
   use, intrinsic :: iso_c_binding, only: c_int64_t
   implicit none(type, external)
   private
   public :: environment, enter, leave

   type, bind(c) :: environment
      integer(c_int64_t) :: words(16)
   end type environment

   interface
      subroutine enter(callers) bind(c, name="corrdist_enter")
         import :: environment
         implicit none(type, external)
         type(environment), intent(out) :: callers
      end subroutine enter

      subroutine leave(callers) bind(c, name="corrdist_leave")
         import :: environment
         implicit none(type, external)
         type(environment), intent(in) :: callers
      end subroutine leave
   end interface

end module corrdist_environment
