!> The four published routines, and the first extent that each one's trace array needs.
! allow(implicit-external-procedures)
module corrdist_legacy
   use corrdist_alogam, only: alogam
   use corrdist_betain, only: betain, betain_fields
   use corrdist_sqmcor, only: sqmcor, sqmcor_fields
   use corrdist_sqmcq, only: sqmcq, sqmcq_fields
   implicit none
   private
   public :: alogam, betain, sqmcor, sqmcq
   public :: betain_fields, sqmcor_fields, sqmcq_fields
end module corrdist_legacy
