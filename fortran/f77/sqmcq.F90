! allow(procedure-not-in-module, implicit-external-procedures)
function sqmcq(cdf, ip, n, rho2, ifault)
   use corrdist_environment, only: environment, enter, leave
   use corrdist_legacy_support, only: dp
#ifdef CORRDIST_DROPIN
   use corrdist_dropin, only: answer => sqmcq
#else
   use corrdist_sqmcq, only: answer => sqmcq
#endif
   implicit none
#include "declared.inc"
   real(declared), intent(in) :: cdf, rho2
   integer, intent(in) :: ip, n
   integer, intent(out) :: ifault
   real(declared) :: sqmcq
   real(declared), volatile :: value
   type(environment) :: callers

   call enter(callers)
   value = real(answer(real(cdf, dp), ip, n, real(rho2, dp), ifault), declared)
   call leave(callers)
   sqmcq = value
end function sqmcq
