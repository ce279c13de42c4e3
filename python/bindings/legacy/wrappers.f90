!> Entry points for f2py: loops over arrays, and single calls that return their trace.
!>
!> A loop returns early once it has summed a slice of series terms, and reports how many elements
!> are done. Python resumes it from there, and can act on Ctrl-C in between.
module corrdist_legacy_wrappers
   use, intrinsic :: iso_c_binding, only: c_double, c_int
   use corrdist_alogam, only: alogam
   use corrdist_betain, only: betain, betain_fields
   use corrdist_environment, only: environment, enter, leave
   use corrdist_sqmcor, only: sqmcor, sqmcor_fields
   use corrdist_sqmcq, only: sqmcq, sqmcq_fields
   implicit none (type, external)
   private
   public :: alogam_loop, betain_loop, sqmcor_loop, sqmcq_loop
   public :: betain_trace, sqmcor_trace, sqmcq_trace

   !> Some milliseconds of work: long beside the cost of a call, short beside a person's patience.
   integer, parameter :: terms_per_slice = 2000000

contains

   subroutine alogam_loop(m, x, values, ifault, done) bind(c, name="corrdist_alogam_loop")
      integer(c_int), value, intent(in) :: m
      real(c_double), intent(in) :: x(m)
      real(c_double), intent(inout) :: values(m)
      integer(c_int), intent(inout) :: ifault(m)
      integer(c_int), intent(out) :: done

      integer :: i
      type(environment) :: callers

      call enter(callers)
      do i = 1, m
         values(i) = alogam(x(i), ifault(i))
      end do
      call leave(callers)
      done = m
   end subroutine alogam_loop

   subroutine betain_loop(m, x, p, q, beta, values, ifault, done) &
      bind(c, name="corrdist_betain_loop")
      integer(c_int), value, intent(in) :: m
      real(c_double), intent(in) :: x(m), p(m), q(m), beta(m)
      real(c_double), intent(inout) :: values(m)
      integer(c_int), intent(inout) :: ifault(m)
      integer(c_int), intent(out) :: done

      integer :: i, work, spent
      type(environment) :: callers

      call enter(callers)
      spent = 0
      do i = 1, m
         values(i) = betain(x(i), p(i), q(i), beta(i), ifault(i), entries=work)
         spent = spent + work
         if (spent > terms_per_slice) exit
      end do
      call leave(callers)
      done = min(i, m)
   end subroutine betain_loop

   subroutine sqmcor_loop(m, x, ip, n, rho2, errmax, itrmax, values, ifault, done) &
      bind(c, name="corrdist_sqmcor_loop")
      integer(c_int), value, intent(in) :: m
      real(c_double), intent(in) :: x(m), rho2(m), errmax(m)
      integer(c_int), intent(in) :: ip(m), n(m), itrmax(m)
      real(c_double), intent(inout) :: values(m)
      integer(c_int), intent(inout) :: ifault(m)
      integer(c_int), intent(out) :: done

      integer :: i, work, spent
      type(environment) :: callers

      call enter(callers)
      spent = 0
      do i = 1, m
         values(i) = sqmcor(x(i), ip(i), n(i), rho2(i), ifault(i), errmax(i), itrmax(i), work=work)
         spent = spent + work
         if (spent > terms_per_slice) exit
      end do
      call leave(callers)
      done = min(i, m)
   end subroutine sqmcor_loop

   subroutine sqmcq_loop(m, cdf, ip, n, rho2, eps, errmax, itrmax, values, ifault, done) &
      bind(c, name="corrdist_sqmcq_loop")
      integer(c_int), value, intent(in) :: m
      real(c_double), intent(in) :: cdf(m), rho2(m), eps(m), errmax(m)
      integer(c_int), intent(in) :: ip(m), n(m), itrmax(m)
      real(c_double), intent(inout) :: values(m)
      integer(c_int), intent(inout) :: ifault(m)
      integer(c_int), intent(out) :: done

      integer :: i, work, spent
      type(environment) :: callers

      call enter(callers)
      spent = 0
      do i = 1, m
         values(i) = sqmcq(cdf(i), ip(i), n(i), rho2(i), ifault(i), &
                           eps(i), errmax(i), itrmax(i), work=work)
         spent = spent + work
         if (spent > terms_per_slice) exit
      end do
      call leave(callers)
      done = min(i, m)
   end subroutine sqmcq_loop

   subroutine betain_trace(room, x, p, q, beta, answer, ifault, trace, entries) &
      bind(c, name="corrdist_betain_trace")
      integer(c_int), value, intent(in) :: room
      real(c_double), value, intent(in) :: x, p, q, beta
      real(c_double), intent(out) :: answer, trace(betain_fields, room)
      integer(c_int), intent(out) :: ifault, entries

      type(environment) :: callers

      call enter(callers)
      answer = betain(x, p, q, beta, ifault, trace, entries)
      call leave(callers)
   end subroutine betain_trace

   subroutine sqmcor_trace(room, x, ip, n, rho2, errmax, itrmax, answer, ifault, trace, entries) &
      bind(c, name="corrdist_sqmcor_trace")
      integer(c_int), value, intent(in) :: room, ip, n, itrmax
      real(c_double), value, intent(in) :: x, rho2, errmax
      real(c_double), intent(out) :: answer, trace(sqmcor_fields, room)
      integer(c_int), intent(out) :: ifault, entries

      type(environment) :: callers

      call enter(callers)
      answer = sqmcor(x, ip, n, rho2, ifault, errmax, itrmax, trace, entries)
      call leave(callers)
   end subroutine sqmcor_trace

   subroutine sqmcq_trace(room, cdf, ip, n, rho2, eps, errmax, itrmax, &
                          answer, ifault, trace, entries) &
      bind(c, name="corrdist_sqmcq_trace")
      integer(c_int), value, intent(in) :: room, ip, n, itrmax
      real(c_double), value, intent(in) :: cdf, rho2, eps, errmax
      real(c_double), intent(out) :: answer, trace(sqmcq_fields, room)
      integer(c_int), intent(out) :: ifault, entries

      type(environment) :: callers

      call enter(callers)
      answer = sqmcq(cdf, ip, n, rho2, ifault, eps, errmax, itrmax, trace, entries)
      call leave(callers)
   end subroutine sqmcq_trace

end module corrdist_legacy_wrappers
