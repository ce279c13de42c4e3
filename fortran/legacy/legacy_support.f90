!> What the four published routines share: precision, domain tests and trace recording.
! allow(implicit-external-procedures)
module corrdist_legacy_support
   implicit none
   private
   public :: dp, is_finite, in_unit_interval, record

   integer, parameter :: dp = kind(1.0d0)

contains

   !> False for NaN and the infinities. The IEEE module would need the compiler's run-time library.
   logical function is_finite(x)
      real(dp), intent(in) :: x

      is_finite = abs(x) <= huge(x)
   end function is_finite

   !> False for NaN too.
   logical function in_unit_interval(x)
      real(dp), intent(in) :: x

      in_unit_interval = x >= 0 .and. x <= 1
   end function in_unit_interval

   !> Store one entry of a trace as trace(:, entry). Whatever does not fit is left out.
   subroutine record(trace, entry, values)
      real(dp), intent(inout) :: trace(:, :)
      integer, intent(in) :: entry
      real(dp), intent(in) :: values(:)

      integer :: fields

      fields = min(size(values), size(trace, 1))
      if (entry <= size(trace, 2)) trace(:fields, entry) = values(:fields)
   end subroutine record

end module corrdist_legacy_support
