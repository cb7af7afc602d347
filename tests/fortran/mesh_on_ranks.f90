! A cosine decays on a periodic row whose right half is refined. Each half lies on a rank of its own,
! and a third rank has no block. The module and the Fortran 77 entry points give the same bits.
program mesh_on_ranks
  use checks
  implicit none
  include 'mpif.h'
  real(dp), parameter :: pi = 4 * atan(1.0_dp), tau = 0.01_dp
  real(dp), allocatable, target :: rho(:), p(:)
  real(dp), allocatable :: x(:), wave(:), legacy(:)
  real(dp) :: decay
  type(rklc_mesh) :: m
  type(rklc_solver) :: s
  integer :: level, n, first, i, comm, error

  call MPI_Init(error)
  call MPI_Comm_rank(MPI_COMM_WORLD, level, error)
  ! A communicator of its own, so that the handle must really be translated.
  call MPI_Comm_split(MPI_COMM_WORLD, 0, -level + 2, comm, error)
  n = merge(32 * 2**level, 0, level < 2)
  first = level * n
  allocate (x(n + 1), wave(n), rho(n), p(n), legacy(n))
  x(:) = [(real(first + i, dp) / (64 * 2**level), i = 0, n)]
  wave(:) = cos(pi * (x(2:) + x(:n)) + 1)
  rho(:) = 1
  p(:) = 3 + wave
  legacy(:) = p

  call ok(rklc_mesh_create(m, 1, [64, 1, 1], [1, 0, 0]))
  call ok(rklc_mpi_attach_mesh(m, comm))
  if (n > 0) then
    call ok(rklc_create(s, RKLC_CARTESIAN, x))
    call ok(rklc_set_conductivity(s, 1.0_dp, 0.0_dp, 0.0_dp))
    call ok(rklc_set_option(s, 'saturation', 'off'))
    call ok(rklc_bind(s, RKLC_DENSITY, rho))
    call ok(rklc_bind(s, RKLC_PRESSURE, p))
    call ok(rklc_mesh_add(m, s, level, [first, 0, 0]))
  end if
  call ok(rklc_mesh_advance(m, 0.0_dp, tau))
  call rklc_mesh_destroy(m)
  call rklc_destroy(s)
  call without_module(n, level, first, x, rho, legacy, tau, comm)

  decay = exp(-tau * (2 / 3.0_dp) * (2 * pi)**2)
  if (n > 0) call expect_near(p, 3 + decay * wave, 0.01_dp * (1 - decay), 'with the module')
  if (n > 0) call expect_near(legacy, p, 0.0_dp, 'without the module')
  call MPI_Finalize(error)
end program
