! A total energy per mass, a pair of energies and a diffusing energy, from both Fortrans.
program energies
  use checks
  implicit none
  integer, parameter :: n = 8
  real(dp), parameter :: pi = 4 * atan(1.0_dp), tau = 0.01_dp
  real(dp) :: x(0:n), wave(n), decayed(n)
  real(dp), target :: rho(n) = 2, v(n) = 3, e(n, 4)
  type(rklc_solver) :: s
  integer :: i, status
  external conduct_77

  ! With these settings each diffusivity is 1, and a cosine decays at the grid's own k^2.
  x = [(real(i, dp), i = 0, n)]
  wave = cos(pi * (x(1:) - 0.5_dp) / n)
  decayed = 3 + wave * exp(-tau * (2 * sin(pi / (2 * n)))**2)

  call start()
  call ok(rklc_create(s, RKLC_CARTESIAN, x))
  call ok(rklc_set_conductivity(s, 3.0_dp, 0.0_dp, 0.0_dp))
  call ok(rklc_set_option(s, 'saturation', 'off'))
  call ok(rklc_bind(s, RKLC_DENSITY, rho))
  call ok(rklc_bind(s, RKLC_VELOCITY1, v))
  call ok(rklc_bind(s, RKLC_SPECIFIC_TOTAL_ENERGY, e(:, 1)))
  call ok(rklc_advance(s, 0.0_dp, tau))
  call ok(rklc_bind(s, RKLC_SPECIFIC_TOTAL_ENERGY, e(:, 2)))
  call ok(rklc_bind(s, RKLC_SPECIFIC_ENERGY, e(:, 3)))
  call ok(rklc_advance(s, 0.0_dp, tau))
  call ok(rklc_unbind(s, RKLC_SPECIFIC_TOTAL_ENERGY))
  call ok(rklc_unbind(s, RKLC_SPECIFIC_ENERGY))
  call ok(rklc_bind(s, RKLC_DIFFUSING_ENERGY, e(:, 4)))
  call ok(rklc_set_conductivity(s, 1.0_dp, 0.0_dp, 0.0_dp))
  call ok(rklc_advance(s, 0.0_dp, tau))
  call rklc_destroy(s)
  call judge()

  call start()
  call conduct_77(n, x, rho, v, e, tau, status)
  call ok(status)
  call judge()

contains

  subroutine start()
    e(:, 1) = 3 + wave + v**2 / 2
    e(:, 2) = 100
    e(:, 3) = 3 + wave
    e(:, 4) = 3 + wave
  end subroutine

  subroutine judge()
    real(dp), parameter :: allowed = 1e-6_dp  ! the cosine falls by 1.5e-3
    call expect_near(e(:, 1) - v**2 / 2, decayed, allowed, 'a total energy per mass')
    call expect_near(e(:, 2) - 97 + wave, decayed, allowed, 'the total one of a pair')
    call expect_near(e(:, 3), decayed, allowed, 'the internal one of a pair')
    call expect_near(e(:, 4), decayed, allowed, 'a diffusing energy')
  end subroutine
end program
