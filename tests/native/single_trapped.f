C     Converting to and from REAL underflows, overflows and rounds.
      PROGRAM TRAPS
      USE, INTRINSIC :: IEEE_ARITHMETIC
      IMPLICIT NONE
      REAL ALOGAM, SQMCOR, SQMCQ, V(3), W(3)
      INTEGER I
      CALL IEEE_SET_ROUNDING_MODE(IEEE_UP)
      V = [ALOGAM(3E38, I), SQMCOR(1E-30, 4, 20, .3, I),
     &     SQMCQ(.95, 4, 20, .3, I)]
      CALL IEEE_SET_ROUNDING_MODE(IEEE_DOWN)
      W = [ALOGAM(3E38, I), SQMCOR(1E-30, 4, 20, .3, I),
     &     SQMCQ(.95, 4, 20, .3, I)]
      PRINT *, COUNT(TRANSFER(V, [0]) .EQ. TRANSFER(W, [0]))
      END
