!> The list of the laws, by the numbers of codes.f90.
module corrdist_laws
   use corrdist_codes, only: r2_code, pearson_code, ncf_code, r2_fixed_code
   use corrdist_law, only: law
   use corrdist_ncf_law, only: describe_ncf
   use corrdist_pearson_law, only: describe_pearson
   use corrdist_r2_fixed_law, only: describe_r2_fixed
   use corrdist_r2_law, only: describe_r2
   implicit none(type, external)
   private
   public :: find_law

contains

   !> A number that names no law gives one without kernels.
   pure subroutine find_law(code, the_law)
      integer, intent(in) :: code
      type(law), intent(out) :: the_law

      select case (code)
      case (r2_code)
         call describe_r2(the_law)
      case (pearson_code)
         call describe_pearson(the_law)
      case (ncf_code)
         call describe_ncf(the_law)
      case (r2_fixed_code)
         call describe_r2_fixed(the_law)
      case default
         return
      end select
   end subroutine find_law

end module corrdist_laws
