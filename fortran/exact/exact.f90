!> The exact laws for Fortran callers. The other modules of this folder are not for them.
!>
!>     call exact_r2(corrdist_ppf, q, n, k, rho2, x, status)
!>     call exact_pearson(corrdist_sf, r, n, rho, p, status)
!>     call exact_ncf(corrdist_cdf, f, dfn, dfd, nc, p, status)
!>
!> The arguments are all scalars, or all arrays of one size, or an array of x or q with scalar
!> parameters. Arrays are much faster per element.
!> n and k are real, and k counts the predictors alone. For corrdist_effect_from_cdf and
!> corrdist_effect_from_sf, the observed value takes the place of the population value.
module corrdist_exact
   use, intrinsic :: iso_c_binding, only: c_int, c_size_t
   use corrdist_codes, only: corrdist_cdf, corrdist_sf, corrdist_pdf, corrdist_logcdf, &
                             corrdist_logsf, corrdist_logpdf, corrdist_ppf, corrdist_isf, &
                             corrdist_effect_from_cdf, corrdist_effect_from_sf, corrdist_ok, &
                             corrdist_nan_input, corrdist_domain_error, corrdist_not_converged, &
                             corrdist_bad_call, r2_code, pearson_code, ncf_code
   use corrdist_lanes, only: wp, not_a_number
   implicit none(type, external)
   private
   public :: exact_r2, exact_pearson, exact_ncf
   public :: corrdist_cdf, corrdist_sf, corrdist_pdf, corrdist_logcdf, corrdist_logsf
   public :: corrdist_logpdf, corrdist_ppf, corrdist_isf
   public :: corrdist_effect_from_cdf, corrdist_effect_from_sf
   public :: corrdist_ok, corrdist_nan_input, corrdist_domain_error, corrdist_not_converged
   public :: corrdist_bad_call

   interface exact_r2
      module procedure r2_of_scalars, r2_of_arrays, r2_of_one_law
   end interface exact_r2

   interface exact_pearson
      module procedure pearson_of_scalars, pearson_of_arrays, pearson_of_one_law
   end interface exact_pearson

   interface exact_ncf
      module procedure ncf_of_scalars, ncf_of_arrays, ncf_of_one_law
   end interface exact_ncf

   interface
      !> In entries.c, which chooses the CPU level and guards the floating-point environment.
      pure subroutine evaluate(law, verb, total, first, design1, design2, last, value, status, &
                               worst, steps) bind(c, name="corrdist_evaluate")
         import :: c_int, c_size_t, wp
         implicit none(type, external)
         integer(c_int), value, intent(in) :: law, verb
         integer(c_size_t), value, intent(in) :: total
         ! allow(assumed-size)
         real(wp), intent(in) :: first(*), design1(*), design2(*), last(*)
         real(wp), intent(out) :: value(total)
         integer(c_int), intent(out), optional :: status(total)
         integer(c_int), intent(out) :: worst
         integer(c_size_t), intent(in) :: steps(5)
      end subroutine evaluate
   end interface

   !> The distance between elements of the four arguments and of the result.
   integer(c_size_t), parameter :: all_arrays(5) = 1, one_law(5) = [1, 0, 0, 0, 1]

contains

   pure subroutine r2_of_arrays(verb, x, n, k, rho2, value, status)
      integer(c_int), intent(in) :: verb
      real(wp), contiguous, intent(in) :: x(:), n(:), k(:), rho2(:)
      real(wp), contiguous, intent(out) :: value(:)
      integer(c_int), contiguous, intent(out), optional :: status(:)

      call of_arrays(r2_code, verb, all_arrays, x, n, k, rho2, value, status)
   end subroutine r2_of_arrays

   pure subroutine pearson_of_arrays(verb, x, n, rho, value, status)
      integer(c_int), intent(in) :: verb
      real(wp), contiguous, intent(in) :: x(:), n(:), rho(:)
      real(wp), contiguous, intent(out) :: value(:)
      integer(c_int), contiguous, intent(out), optional :: status(:)

      call of_arrays(pearson_code, verb, all_arrays, x, n, n, rho, value, status)
   end subroutine pearson_of_arrays

   pure subroutine r2_of_one_law(verb, x, n, k, rho2, value, status)
      integer(c_int), intent(in) :: verb
      real(wp), contiguous, intent(in) :: x(:)
      real(wp), intent(in) :: n, k, rho2
      real(wp), contiguous, intent(out) :: value(:)
      integer(c_int), contiguous, intent(out), optional :: status(:)

      call of_arrays(r2_code, verb, one_law, x, [n], [k], [rho2], value, status)
   end subroutine r2_of_one_law

   pure subroutine pearson_of_one_law(verb, x, n, rho, value, status)
      integer(c_int), intent(in) :: verb
      real(wp), contiguous, intent(in) :: x(:)
      real(wp), intent(in) :: n, rho
      real(wp), contiguous, intent(out) :: value(:)
      integer(c_int), contiguous, intent(out), optional :: status(:)

      call of_arrays(pearson_code, verb, one_law, x, [n], [n], [rho], value, status)
   end subroutine pearson_of_one_law

   pure subroutine r2_of_scalars(verb, x, n, k, rho2, value, status)
      integer(c_int), intent(in) :: verb
      real(wp), intent(in) :: x, n, k, rho2
      real(wp), intent(out) :: value
      integer(c_int), intent(out), optional :: status

      call of_scalars(r2_code, verb, x, n, k, rho2, value, status)
   end subroutine r2_of_scalars

   pure subroutine pearson_of_scalars(verb, x, n, rho, value, status)
      integer(c_int), intent(in) :: verb
      real(wp), intent(in) :: x, n, rho
      real(wp), intent(out) :: value
      integer(c_int), intent(out), optional :: status

      call of_scalars(pearson_code, verb, x, n, n, rho, value, status)
   end subroutine pearson_of_scalars

   pure subroutine ncf_of_arrays(verb, x, dfn, dfd, nc, value, status)
      integer(c_int), intent(in) :: verb
      real(wp), contiguous, intent(in) :: x(:), dfn(:), dfd(:), nc(:)
      real(wp), contiguous, intent(out) :: value(:)
      integer(c_int), contiguous, intent(out), optional :: status(:)

      call of_arrays(ncf_code, verb, all_arrays, x, dfn, dfd, nc, value, status)
   end subroutine ncf_of_arrays

   pure subroutine ncf_of_one_law(verb, x, dfn, dfd, nc, value, status)
      integer(c_int), intent(in) :: verb
      real(wp), contiguous, intent(in) :: x(:)
      real(wp), intent(in) :: dfn, dfd, nc
      real(wp), contiguous, intent(out) :: value(:)
      integer(c_int), contiguous, intent(out), optional :: status(:)

      call of_arrays(ncf_code, verb, one_law, x, [dfn], [dfd], [nc], value, status)
   end subroutine ncf_of_one_law

   pure subroutine ncf_of_scalars(verb, x, dfn, dfd, nc, value, status)
      integer(c_int), intent(in) :: verb
      real(wp), intent(in) :: x, dfn, dfd, nc
      real(wp), intent(out) :: value
      integer(c_int), intent(out), optional :: status

      call of_scalars(ncf_code, verb, x, dfn, dfd, nc, value, status)
   end subroutine ncf_of_scalars

   pure subroutine of_scalars(law, verb, first, design1, design2, last, value, status)
      integer(c_int), intent(in) :: law, verb
      real(wp), intent(in) :: first, design1, design2, last
      real(wp), intent(out) :: value
      integer(c_int), intent(out), optional :: status
      real(wp) :: values(1)
      integer(c_int) :: worst

      call evaluate(law, verb, 1_c_size_t, [first], [design1], [design2], [last], values, &
                    worst=worst, steps=one_law)
      value = values(1)
      if (present(status)) status = worst
   end subroutine of_scalars

   pure subroutine of_arrays(law, verb, steps, first, design1, design2, last, value, status)
      integer(c_int), intent(in) :: law, verb
      integer(c_size_t), intent(in) :: steps(5)
      real(wp), contiguous, intent(in) :: first(:), design1(:), design2(:), last(:)
      real(wp), contiguous, intent(out) :: value(:)
      integer(c_int), contiguous, intent(out), optional :: status(:)
      integer(c_size_t) :: total, laws
      integer(c_int) :: worst
      logical :: alike

      total = size(value, kind=c_size_t)
      laws = merge(total, 1_c_size_t, all(steps == all_arrays))
      alike = size(first, kind=c_size_t) == total .and. size(last, kind=c_size_t) == laws &
              .and. size(design1, kind=c_size_t) == laws .and. size(design2, kind=c_size_t) == laws
      if (present(status)) alike = alike .and. size(status, kind=c_size_t) == total
      if (alike) then
         call evaluate(law, verb, total, first, design1, design2, last, value, status, worst, steps)
      else
         value = not_a_number
         if (present(status)) status = corrdist_bad_call
      end if
   end subroutine of_arrays

end module corrdist_exact
