!> Tabulated quantiles for Fortran callers. The other modules of this folder are not for them.
!>
!>     type(quantile_table) :: table
!>     call tabulate_r2(n, k, rho2, table, status)
!>     call look_up(table, corrdist_ppf, q, x, status)
!>
!> q is a scalar or an array, and the function is corrdist_ppf or corrdist_isf of corrdist_exact.
!> A table takes 82 KB and points to nothing. It may be copied, and read by many threads at once.
module corrdist_tables
   use, intrinsic :: iso_c_binding, only: c_int, c_size_t
   use corrdist_codes, only: corrdist_bad_call, r2_code, pearson_code
   use corrdist_lanes, only: wp, not_a_number
   implicit none(type, external)
   private
   public :: quantile_table, tabulate_r2, tabulate_pearson, look_up

   !> corrdist_quantile_table of corrdist_tables.h.
   type, bind(c) :: quantile_table
      private
      real(wp) :: opaque(10288)
   end type quantile_table

   interface look_up
      module procedure look_up_scalar, look_up_array
   end interface look_up

   interface
      pure subroutine fill_table(law, design, effect, table, status) &
         bind(c, name="corrdist_fill_table")
         import :: c_int, quantile_table, wp
         implicit none(type, external)
         integer(c_int), value, intent(in) :: law
         real(wp), intent(in) :: design(2)
         real(wp), value, intent(in) :: effect
         type(quantile_table), intent(out) :: table
         integer(c_int), intent(out), optional :: status
      end subroutine fill_table

      pure subroutine read_table(table, verb, total, q, value, status) &
         bind(c, name="corrdist_read_table")
         import :: c_int, c_size_t, quantile_table, wp
         implicit none(type, external)
         type(quantile_table), intent(in) :: table
         integer(c_int), value, intent(in) :: verb
         integer(c_size_t), value, intent(in) :: total
         real(wp), intent(in) :: q(total)
         real(wp), intent(out) :: value(total)
         integer(c_int), intent(out), optional :: status(total)
      end subroutine read_table
   end interface

contains

   pure subroutine tabulate_r2(n, k, rho2, table, status)
      real(wp), intent(in) :: n, k, rho2
      type(quantile_table), intent(out) :: table
      integer(c_int), intent(out), optional :: status

      call fill_table(r2_code, [n, k], rho2, table, status)
   end subroutine tabulate_r2

   pure subroutine tabulate_pearson(n, rho, table, status)
      real(wp), intent(in) :: n, rho
      type(quantile_table), intent(out) :: table
      integer(c_int), intent(out), optional :: status

      call fill_table(pearson_code, [n, n], rho, table, status)
   end subroutine tabulate_pearson

   pure subroutine look_up_array(table, verb, q, value, status)
      type(quantile_table), intent(in) :: table
      integer(c_int), intent(in) :: verb
      real(wp), contiguous, intent(in) :: q(:)
      real(wp), contiguous, intent(out) :: value(:)
      integer(c_int), contiguous, intent(out), optional :: status(:)
      integer(c_size_t) :: total
      logical :: alike

      total = size(value, kind=c_size_t)
      alike = size(q, kind=c_size_t) == total
      if (present(status)) alike = alike .and. size(status, kind=c_size_t) == total
      if (alike) then
         call read_table(table, verb, total, q, value, status)
      else
         value = not_a_number
         if (present(status)) status = corrdist_bad_call
      end if
   end subroutine look_up_array

   pure subroutine look_up_scalar(table, verb, q, value, status)
      type(quantile_table), intent(in) :: table
      integer(c_int), intent(in) :: verb
      real(wp), intent(in) :: q
      real(wp), intent(out) :: value
      integer(c_int), intent(out), optional :: status
      real(wp) :: values(1)
      integer(c_int) :: code(1)

      call read_table(table, verb, 1_c_size_t, [q], values, code)
      value = values(1)
      if (present(status)) status = code(1)
   end subroutine look_up_scalar

end module corrdist_tables
