!> One block of work: a function, and its arguments for each lane, all strictly inside the domain.
module corrdist_cases
   use corrdist_codes, only: corrdist_isf, corrdist_effect_from_cdf
   use corrdist_elementary, only: logarithm, rough_normal_score
   use corrdist_lanes, only: wp, lanes
   implicit none(type, external)
   private
   public :: cases, smaller_tail, wanted_score

   type :: cases
      integer :: verb
      ! Of these three, the function seeks one, which then means nothing.
      real(wp), dimension(lanes) :: x, probability, effect
      real(wp) :: design(lanes, 2)
      real(wp) :: guess(lanes)  !< where the search of an inverse function starts
   end type cases

contains

   !> The probability of an inverse function as a tail of at most 1/2, and its side: 1 if the tail
   !> shrinks as the unknown grows, -1 if it grows with it.
   pure subroutine smaller_tail(given, side, probability)
      type(cases), intent(in) :: given
      real(wp), intent(out) :: side(lanes), probability(lanes)

      side = merge(1.0_wp, -1.0_wp, any(given%verb == [corrdist_isf, corrdist_effect_from_cdf]))
      side = merge(-side, side, given%probability > 0.5_wp)
      probability = min(given%probability, 1 - given%probability)
   end subroutine smaller_tail

   !> That probability as a rough normal score, which grows with the unknown.
   pure function wanted_score(given) result(score)
      type(cases), intent(in) :: given
      real(wp), dimension(lanes) :: score, side, probability

      call smaller_tail(given, side, probability)
      score = side*rough_normal_score(logarithm(probability))
   end function wanted_score

end module corrdist_cases
