C     Conduction in a sphere, from Fortran 77 with no module.
C     The mode sin(k r) / (k r) decays at the rate
C     (gamma - 1) kappa k**2 / rho.
C
C         gfortran legacy.f $(pkg-config --cflags --libs rklcond)
C
      PROGRAM LEGACY
      IMPLICIT NONE
      INCLUDE 'rklcond.inc'
      INTEGER N
      PARAMETER (N = 64)
C     In COMMON, so the compiler knows that any call may change them.
      DOUBLE PRECISION D(-1:N+2), P(-1:N+2)
      COMMON /STATE/ D, P
      DOUBLE PRECISION R(0:N), EXACT, DT, ERROR
      INTEGER*8 S
      INTEGER CELLS(3), STRIDE(3), I
      DATA CELLS /N, 1, 1/, STRIDE /1, 0, 0/, DT /0.05D0/

      DO 10 I = 0, N
         R(I) = DBLE(I) / N
   10 CONTINUE
      DO 20 I = 1, N
         D(I) = 1D0
         P(I) = EXACT((R(I-1) + R(I)) / 2, 0D0)
   20 CONTINUE

C     Any array will do for the faces of an unused axis.
      CALL CHECK(RKLC_CREATE(RKLC_SPHERICAL, 1, CELLS, R, R, R, S))
      CALL CHECK(RKLC_SET_CONDUCTIVITY(S, 0.1D0, 0D0, 0D0))
      CALL CHECK(RKLC_SET_OPTION(S, 'saturation', 'off'))
      CALL CHECK(RKLC_BIND(S, RKLC_DENSITY, D(1), STRIDE))
      CALL CHECK(RKLC_BIND(S, RKLC_PRESSURE, P(1), STRIDE))
      DO 30 I = 0, 9
         CALL CHECK(RKLC_ADVANCE(S, I * DT, DT))
   30 CONTINUE
      CALL RKLC_DESTROY(S)

      ERROR = 0
      DO 40 I = 1, N
         ERROR = ERROR
     &         + ABS(P(I) - EXACT((R(I-1) + R(I)) / 2, 10 * DT)) / N
   40 CONTINUE
      WRITE (*, '(A, 1PE9.2)') 'mean error in T:', ERROR
      IF (.NOT. ERROR .LT. 1D-4) STOP 1
      END

      DOUBLE PRECISION FUNCTION EXACT(R, TIME)
      DOUBLE PRECISION R, TIME, K
C     The first root of tan k = k: no heat crosses r = 1.
      PARAMETER (K = 4.493409457909064D0)
      EXACT = 1 + 0.5D0 * SIN(K * R) / (K * R)
     &                  * EXP(-2D0 / 3 * 0.1D0 * K**2 * TIME)
      END

      SUBROUTINE CHECK(STATUS)
      INTEGER STATUS
      CHARACTER*300 TEXT
      IF (STATUS .EQ. 0) RETURN
      CALL RKLC_LAST_ERROR(TEXT)
      WRITE (*, '(2A)') 'rklcond: ', TEXT
      STOP 1
      END
