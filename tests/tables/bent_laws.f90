!> Stands in for the list of laws, for bent_engine.f90.
module corrdist_laws
   use corrdist_law, only: law, interval
   implicit none(type, external)
   private
   public :: find_law

contains

   pure subroutine find_law(code, the_law)
      integer, intent(in) :: code  !< the bottom of both ranges
      type(law), intent(out) :: the_law

      the_law%support = interval(code, 1)
      the_law%effects = interval(code, 1)
   end subroutine find_law

end module corrdist_laws
