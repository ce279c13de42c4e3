!> The four published routines, and the first extent that each one's trace array needs. Each runs in
!> the default floating-point environment; its own file describes its arguments.
! allow(implicit-external-procedures)
module corrdist_legacy
   use corrdist_alogam, only: bare_alogam => alogam
   use corrdist_betain, only: bare_betain => betain, betain_fields
   use corrdist_environment, only: environment, enter, leave
   use corrdist_legacy_support, only: dp
   use corrdist_sqmcor, only: bare_sqmcor => sqmcor, sqmcor_fields
   use corrdist_sqmcq, only: bare_sqmcq => sqmcq, sqmcq_fields
   implicit none
   private
   public :: alogam, betain, sqmcor, sqmcq
   public :: betain_fields, sqmcor_fields, sqmcq_fields

contains

   real(dp) function alogam(x, ifault)
      real(dp), intent(in) :: x
      integer, intent(out) :: ifault
      real(dp), volatile :: value
      type(environment) :: callers

      call enter(callers)
      value = bare_alogam(x, ifault)
      call leave(callers)
      alogam = value
   end function alogam

   real(dp) function betain(x, p, q, beta, ifault, trace, entries)
      real(dp), intent(in) :: x, p, q, beta
      integer, intent(out) :: ifault
      real(dp), intent(inout), optional :: trace(:, :)
      integer, intent(out), optional :: entries
      real(dp), volatile :: value
      type(environment) :: callers

      call enter(callers)
      value = bare_betain(x, p, q, beta, ifault, trace, entries)
      call leave(callers)
      betain = value
   end function betain

   real(dp) function sqmcor(x, ip, n, rho2, ifault, errmax, itrmax, trace, entries, work)
      real(dp), intent(in) :: x, rho2
      integer, intent(in) :: ip, n
      integer, intent(out) :: ifault
      real(dp), intent(in), optional :: errmax
      integer, intent(in), optional :: itrmax
      real(dp), intent(inout), optional :: trace(:, :)
      integer, intent(out), optional :: entries, work
      real(dp), volatile :: value
      type(environment) :: callers

      call enter(callers)
      value = bare_sqmcor(x, ip, n, rho2, ifault, errmax, itrmax, trace, entries, work)
      call leave(callers)
      sqmcor = value
   end function sqmcor

   real(dp) function sqmcq(cdf, ip, n, rho2, ifault, eps, errmax, itrmax, trace, entries, work)
      real(dp), intent(in) :: cdf, rho2
      integer, intent(in) :: ip, n
      integer, intent(out) :: ifault
      real(dp), intent(in), optional :: eps, errmax
      integer, intent(in), optional :: itrmax
      real(dp), intent(inout), optional :: trace(:, :)
      integer, intent(out), optional :: entries, work
      real(dp), volatile :: value
      type(environment) :: callers

      call enter(callers)
      value = bare_sqmcq(cdf, ip, n, rho2, ifault, eps, errmax, itrmax, trace, entries, work)
      call leave(callers)
      sqmcq = value
   end function sqmcq

end module corrdist_legacy
