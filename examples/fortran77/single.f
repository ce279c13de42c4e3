C     published.f in single precision, as the papers print the routines.
      PROGRAM SINGLE
      REAL ALOGAM, BETAIN, SQMCOR, SQMCQ
      EXTERNAL ALOGAM, BETAIN, SQMCOR, SQMCQ
      REAL BETA, V
      INTEGER IFAULT
C
      V = ALOGAM(0.5, IFAULT)
      WRITE (*, 10) 'ALOGAM', V, IFAULT
C     BETAIN takes the logarithm of the beta function, B(2, 3) = 1/12.
      BETA = -ALOG(12.0)
      V = BETAIN(0.25, 2.0, 3.0, BETA, IFAULT)
      WRITE (*, 10) 'BETAIN', V, IFAULT
C     IP = 4 counts three predictors and the response.
      V = SQMCOR(0.5, 4, 20, 0.3, IFAULT)
      WRITE (*, 10) 'SQMCOR', V, IFAULT
      V = SQMCQ(0.95, 4, 20, 0.3, IFAULT)
      WRITE (*, 10) 'SQMCQ ', V, IFAULT
C     At N = 500 the series needs more than its 100 terms.
      V = SQMCQ(0.95, 4, 500, 0.3, IFAULT)
      WRITE (*, 10) 'SQMCQ ', V, IFAULT
   10 FORMAT (A6, F12.8, I3)
      END
