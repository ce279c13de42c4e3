! The kind that the calling program declares. The work is done in double precision either way.
#ifdef CORRDIST_SINGLE
   integer, parameter :: declared = kind(1.0)
#else
   integer, parameter :: declared = dp
#endif
