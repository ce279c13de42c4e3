! allow(procedure-not-in-module, implicit-external-procedures)
function sqmcor(x, ip, n, rho2, ifault)
   use corrdist_environment, only: environment, enter, leave
   use corrdist_legacy_support, only: dp
#ifdef CORRDIST_DROPIN
   use corrdist_dropin, only: answer => sqmcor
#else
   use corrdist_sqmcor, only: answer => sqmcor
#endif
   implicit none
#include "declared.inc"
   real(declared), intent(in) :: x, rho2
   integer, intent(in) :: ip, n
   integer, intent(out) :: ifault
   real(declared) :: sqmcor
   real(declared), volatile :: value
   type(environment) :: callers

   call enter(callers)
   value = real(answer(real(x, dp), ip, n, real(rho2, dp), ifault), declared)
   call leave(callers)
   sqmcor = value
end function sqmcor
