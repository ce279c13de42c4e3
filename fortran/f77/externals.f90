! The published routines as external functions, for Fortran 77 programs: these declare, say,
! DOUBLE PRECISION SQMCQ and call it with the published argument list, without a module.

! allow(procedure-not-in-module, implicit-external-procedures)
function alogam(x, ifault)
   use corrdist_legacy_support, only: dp
   use corrdist_legacy, only: module_alogam => alogam
   implicit none
   real(dp), intent(in) :: x
   integer, intent(out) :: ifault
   real(dp) :: alogam

   alogam = module_alogam(x, ifault)
end function alogam

! allow(procedure-not-in-module, implicit-external-procedures)
function betain(x, p, q, beta, ifault)
   use corrdist_legacy_support, only: dp
   use corrdist_legacy, only: module_betain => betain
   implicit none
   real(dp), intent(in) :: x, p, q, beta
   integer, intent(out) :: ifault
   real(dp) :: betain

   betain = module_betain(x, p, q, beta, ifault)
end function betain

! allow(procedure-not-in-module, implicit-external-procedures)
function sqmcor(x, ip, n, rho2, ifault)
   use corrdist_legacy_support, only: dp
   use corrdist_legacy, only: module_sqmcor => sqmcor
   implicit none
   real(dp), intent(in) :: x, rho2
   integer, intent(in) :: ip, n
   integer, intent(out) :: ifault
   real(dp) :: sqmcor

   sqmcor = module_sqmcor(x, ip, n, rho2, ifault)
end function sqmcor

! allow(procedure-not-in-module, implicit-external-procedures)
function sqmcq(cdf, ip, n, rho2, ifault)
   use corrdist_legacy_support, only: dp
   use corrdist_legacy, only: module_sqmcq => sqmcq
   implicit none
   real(dp), intent(in) :: cdf, rho2
   integer, intent(in) :: ip, n
   integer, intent(out) :: ifault
   real(dp) :: sqmcq

   sqmcq = module_sqmcq(cdf, ip, n, rho2, ifault)
end function sqmcq
