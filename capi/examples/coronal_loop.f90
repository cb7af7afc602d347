! Spitzer conduction in cgs along a coronal loop whose ends are held at 1 and 2 MK, with the
! Fortran 2003 module. In the steady state T^3.5 is linear in length.
!
!     gfortran coronal_loop.f90 $(pkg-config --cflags --libs rklcond-fortran)
program coronal_loop
  use rklcond
  implicit none
  integer, parameter :: dp = kind(1d0), n = 64
  real(dp), parameter :: length = 5d9, mu = 0.62_dp, gamma = 5.0_dp / 3
  real(dp), parameter :: gas_constant = 8.314462618d7, cold = 1d6, hot = 2d6
  ! Spitzer's coefficient with the corona's Coulomb logarithm of 20, over rklc_set_spitzer's own.
  real(dp), parameter :: coronal = 1.84d-5 / 20 / 5.6d-7
  real(dp), parameter :: heat_capacity = gas_constant / (mu * (gamma - 1))  ! erg/(g K)

  ! The host's arrays, with ghost cells. TARGET, because the solver keeps pointers to them.
  real(dp), target :: rho(-1:n + 2), energy(-1:n + 2)
  real(dp) :: faces(0:n), exact(n), stages, error
  type(rklc_solver) :: s
  integer :: i

  faces = [(length * i / n, i = 0, n)]
  rho = 1d-15
  energy = heat_capacity * cold

  call check(rklc_create(s, RKLC_CARTESIAN, faces))
  call check(rklc_set_spitzer(s, 1.0_dp, 1.0_dp, 1.0_dp, mu, coronal))  ! the units are cgs
  call check(rklc_set_real(s, 'gamma', gamma))
  call check(rklc_set_option(s, 'saturation', 'off'))
  call check(rklc_set_boundary_temperature(s, 0, 0, cold))
  call check(rklc_set_boundary_temperature(s, 0, 1, hot))
  call check(rklc_bind(s, RKLC_DENSITY, rho(1:n)))
  call check(rklc_bind(s, RKLC_SPECIFIC_ENERGY, energy(1:n)))
  do i = 0, 99
    call check(rklc_advance(s, 50.0_dp * i, 50.0_dp))
  end do
  call check(rklc_get_stat(s, 'stages', stages))
  call rklc_destroy(s)

  exact = [((cold**3.5_dp + (hot**3.5_dp - cold**3.5_dp) * (i - 0.5_dp) / n)**(1 / 3.5_dp), &
            i = 1, n)]
  error = sum(abs(energy(1:n) / heat_capacity / exact - 1)) / n
  print '(a, es9.2, a, i0)', 'mean relative error in T:', error, '; stages a step: ', nint(stages)
  if (.not. error < 1d-3) stop 1

contains

  subroutine check(status)
    integer, intent(in) :: status
    if (status == RKLC_OK) return
    print '(2a)', 'rklcond: ', rklc_last_error()
    stop 1
  end subroutine
end program
