! A uniformly heated coronal loop whose cross-section A(s) grows tenfold from its foot to its top,
! on a one-dimensional grid in cgs. Along such a tube,
!
!     d(A e)/dt = d/ds (A kappa dT/ds) + A H.
!
! That is the library's own equation if it is given A times the density, A times the pressure (or
! the energy per volume), and A as RKLC_KAPPA_FACTOR. The temperature goes as p / rho and is not
! changed. The saturated flux goes as the density, so it gains its factor A too. Heat fluxes that
! you give or read are then those through the whole cross-section.
!
!     gfortran expanding_loop.f90 $(pkg-config --cflags --libs rklcond-fortran)
program expanding_loop
  use rklcond
  implicit none
  integer, parameter :: dp = kind(1d0), n = 100, steps = 10000
  real(dp), parameter :: length = 3d9, widening = length / log(10.0_dp)  ! A = exp(s / widening)
  real(dp), parameter :: mu = 0.62_dp, gamma = 5.0_dp / 3, gas_constant = 8.314462618d7 / mu
  real(dp), parameter :: kappa = 1.84d-5 / 20  ! Spitzer's, with the corona's Coulomb logarithm
  real(dp), parameter :: heating = 2d-4, foot = 1d6, density = 2d-15, dt = 2

  real(dp), target :: area(n), area_density(n), area_pressure(n)
  real(dp) :: faces(0:n), centres(n), exact(n), t(n), inflow, error, imbalance
  type(rklc_solver) :: s
  integer :: i

  faces = [(length * i / n, i = 0, n)]
  centres = (faces(0:n - 1) + faces(1:n)) / 2
  area = exp(centres / widening)
  area_density = area * density
  area_pressure = area_density * gas_constant * foot

  ! The top of the loop is a plane of symmetry, which is the default boundary.
  call check(rklc_create(s, RKLC_CARTESIAN, faces))
  call check(rklc_set_spitzer(s, 1.0_dp, 1.0_dp, 1.0_dp, mu, kappa / 5.6d-7))
  call check(rklc_set_option(s, 'saturation', 'off'))  ! as in the exact solution
  call check(rklc_set_boundary_temperature(s, 0, 0, foot))
  call check(rklc_bind(s, RKLC_DENSITY, area_density))
  call check(rklc_bind(s, RKLC_PRESSURE, area_pressure))
  call check(rklc_bind(s, RKLC_KAPPA_FACTOR, area))
  do i = 0, steps - 1
    area_pressure = area_pressure + (gamma - 1) * area * heating * dt
    call check(rklc_advance(s, i * dt, dt))
  end do
  call check(rklc_get_stat(s, 'boundary_energy', inflow))
  call rklc_destroy(s)

  ! In the steady state, each cross-section carries down all the heat that is put in above it.
  exact = (foot**3.5_dp + 3.5_dp * heating * widening / kappa * &
           (widening * exp(length / widening) * (1 - 1 / area) - centres))**(1 / 3.5_dp)
  t = area_pressure / (area_density * gas_constant)
  error = maxval(abs(t / exact - 1))
  imbalance = abs(inflow / (sum(area) * length / n * heating * dt) + 1)
  print '(a, es10.3, a, es10.3, a)', 'T at the top:', t(n), ' K; exact:', exact(n), ' K'
  print '(a, es9.2)', 'largest relative error in T:', error
  print '(a, es9.2)', 'share of the heating that does not leave through the foot:', imbalance
  if (.not. (error < 2d-3 .and. imbalance < 1d-4)) stop 1

contains

  subroutine check(status)
    integer, intent(in) :: status
    if (status == RKLC_OK) return
    print '(2a)', 'rklcond: ', rklc_last_error()
    stop 1
  end subroutine
end program
