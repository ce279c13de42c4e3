!> What one quadrature finds, and the distribution functions that follow from it.
module corrdist_tail
   use corrdist_codes, only: corrdist_cdf, corrdist_sf, corrdist_logcdf, corrdist_logsf, &
                             corrdist_pdf, corrdist_logpdf
   use corrdist_elementary, only: exponential, decay, logarithm, log1p
   use corrdist_lanes, only: wp, lanes, pi
   implicit none(type, external)
   private
   public :: tail, distribution_function, order_for, pole_correction

   !> Terms of the Taylor series that take a quantile from its first guess to the last digit.
   integer, parameter, public :: full_order = 8

   !> A cap far above the 200 nodes of the hardest case. At the cap the result is NaN.
   integer, parameter, public :: max_nodes = 1000

   !> The tail on one side of a point, never above 0.92, as exp(log_scale)*mass.
   type :: tail
      real(wp) :: side(lanes)  !< 1 for the upper tail, -1 for the lower
      real(wp) :: log_scale(lanes)
      real(wp) :: mass(lanes)
      !> When the coordinate grows by log(1 + h/(1 - bend*h)), the lower tail grows by
      !> exp(log_scale)*sum(series(:, j)*h**j, j = 1..order). Each law has its own natural h.
      real(wp) :: series(lanes, full_order)
      real(wp) :: radius(lanes)  !< the largest h for which the nodes of this tail are good
      real(wp) :: bend
      integer :: order
   end type tail

contains

   !> The terms of its series that a tail needs for distribution_function.
   pure integer function order_for(verb)
      integer, intent(in) :: verb

      order_for = merge(1, 0, verb == corrdist_pdf .or. verb == corrdist_logpdf)
   end function order_for

   !> The cdf, sf, pdf or one of their logs at a point that lies `above` the bottom of the support
   !> and `below` its top, if it has one. The tail's coordinate is log(above/below), or log(above).
   pure function distribution_function(verb, found, above, below) result(value)
      integer, intent(in) :: verb
      type(tail), intent(in) :: found
      real(wp), intent(in) :: above(lanes)
      real(wp), intent(in), optional :: below(lanes)
      real(wp), dimension(lanes) :: value, probability

      select case (verb)
      case (corrdist_cdf, corrdist_sf)
         probability = exponential(found%log_scale)*found%mass
         value = merge(probability, 1 - probability, (found%side > 0) .eqv. (verb == corrdist_sf))
      case (corrdist_logcdf, corrdist_logsf)
         probability = exponential(found%log_scale)*found%mass
         value = merge(found%log_scale + logarithm(found%mass), log1p(-probability), &
                       (found%side > 0) .eqv. (verb == corrdist_logsf))
      case default
         value = found%series(:, 1)
         if (present(below)) value = value*(above + below)/below
         value = found%log_scale + (logarithm(value) - logarithm(above))
         if (verb == corrdist_pdf) value = exponential(value)
      end select
      ! The block functions do not pass NaN on, so a failed quadrature is caught here.
      value = merge(value, found%mass, found%mass == found%mass)
   end function distribution_function

   !> What the midpoint rule misses of a tail, over exp(log_scale), because of a simple pole at some
   !> distance from the line of nodes: 1/(1 + exp(2 pi distance/step)). A pole beyond `reach`, where
   !> the rest of the error is decided, is left out.
   pure function pole_correction(distance, reach, step, log_scale) result(mass)
      real(wp), dimension(lanes), intent(in) :: distance, reach, step, log_scale
      real(wp), dimension(lanes) :: mass, exponent

      exponent = -2*pi*distance/step
      mass = merge(exponential(exponent - log_scale)/(1 + decay(exponent)), 0.0_wp, &
                   distance < reach)
   end function pole_correction

end module corrdist_tail
