! allow(procedure-not-in-module, implicit-external-procedures)
function betain(x, p, q, beta, ifault)
   use corrdist_environment, only: environment, enter, leave
   use corrdist_legacy_support, only: dp
   use corrdist_betain, only: answer => betain
   implicit none
#include "declared.inc"
   real(declared), intent(in) :: x, p, q, beta
   integer, intent(out) :: ifault
   real(declared) :: betain
   real(declared), volatile :: value
   type(environment) :: callers

   call enter(callers)
   value = real(answer(real(x, dp), real(p, dp), real(q, dp), real(beta, dp), ifault), declared)
   call leave(callers)
   betain = value
end function betain
