! Assertions for the Fortran tests.
module checks
  use, intrinsic :: iso_c_binding, only: dp => c_double, sp => c_float
  use rklcond
  implicit none

contains

  subroutine expect(condition, what)
    logical, intent(in) :: condition
    character(*), intent(in) :: what
    if (condition) return
    print '(2a)', 'failed: ', what
    stop 1
  end subroutine

  subroutine ok(status)
    integer, intent(in) :: status
    if (status /= RKLC_OK) call expect(.false., rklc_last_error())
  end subroutine

  ! The largest difference must not exceed the tolerance; zero asks for the same bits.
  subroutine expect_near(values, wanted, tolerance, what)
    real(dp), intent(in) :: values(:), wanted(:), tolerance
    character(*), intent(in) :: what
    print '(a, t50, es9.2)', what, maxval(abs(values - wanted))
    call expect(all(abs(values - wanted) <= tolerance), what)
  end subroutine
end module
