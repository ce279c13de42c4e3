!> CACM Algorithm 291 (Pike & Hill, 1966): the logarithm of the gamma function.
! allow(implicit-external-procedures)
module corrdist_alogam
   use corrdist_legacy_support, only: dp, is_finite
   implicit none
   private
   public :: alogam

   integer, parameter :: bad_x = 1

   !> Stirling's series is used from here up, where the terms left out are below 2e-11.
   real(dp), parameter :: stirling_from = 7
   real(dp), parameter :: half_log_two_pi = 0.918938533204673_dp

contains

   !> log Gamma(x), or 0 on a fault.
   function alogam(x, ifault) result(log_gamma_x)
      real(dp), intent(in) :: x
      integer, intent(out) :: ifault  !< 1 unless x is positive and finite; otherwise 0
      real(dp) :: log_gamma_x

      real(dp) :: y, skipped, z

      log_gamma_x = 0
      ifault = bad_x
      if (.not. (x > 0 .and. is_finite(x))) return
      ifault = 0

      ! Gamma(x) = Gamma(y) / (x (x + 1) ... (y - 1))
      y = x
      skipped = 1
      do while (y < stirling_from)
         skipped = skipped*y
         y = y + 1
      end do

      z = 1/(y*y)
      log_gamma_x = -log(skipped) + (y - 0.5_dp)*log(y) - y + half_log_two_pi &
                    + (((-z/1680 + 1.0_dp/1260)*z - 1.0_dp/360)*z + 1.0_dp/12)/y
   end function alogam

end module corrdist_alogam
