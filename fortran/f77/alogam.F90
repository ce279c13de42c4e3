! allow(procedure-not-in-module, implicit-external-procedures)
function alogam(x, ifault)
   use corrdist_environment, only: environment, enter, leave
   use corrdist_legacy_support, only: dp
   use corrdist_alogam, only: answer => alogam
   implicit none
#include "declared.inc"
   real(declared), intent(in) :: x
   integer, intent(out) :: ifault
   real(declared) :: alogam
   real(declared), volatile :: value
   type(environment) :: callers

   call enter(callers)
   value = real(answer(real(x, dp), ifault), declared)
   call leave(callers)
   alogam = value
end function alogam
