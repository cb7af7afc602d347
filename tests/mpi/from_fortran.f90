! A periodic row, split over the ranks, gives the serial bits with and without the module.
program from_fortran
  use checks
  implicit none
  include 'mpif.h'
  integer, parameter :: n = 20
  real(dp), target :: rho(n) = 1, start(n), wanted(n), p(n)
  real(dp) :: x(0:n)
  type(rklc_solver) :: s
  integer :: i, rank, ranks, first, last, neighbours(6), comm, error

  call MPI_Init(error)
  call MPI_Comm_size(MPI_COMM_WORLD, ranks, error)
  call MPI_Comm_rank(MPI_COMM_WORLD, rank, error)
  ! In reverse order, so that the handle must really be translated.
  rank = ranks - 1 - rank
  call MPI_Comm_split(MPI_COMM_WORLD, 0, rank, comm, error)
  first = n * rank / ranks + 1
  last = n * (rank + 1) / ranks
  neighbours = MPI_PROC_NULL
  neighbours(1:2) = modulo(rank + [-1, 1], ranks)
  x = [(real(i, dp), i = 0, n)]
  start = [(1 + mod(3 * i, 7), i = 1, n)]

  wanted = start
  call ok(rklc_create(s, RKLC_CARTESIAN, x))
  call ok(rklc_set_boundary(s, 0, 0, RKLC_PERIODIC))
  call ok(rklc_set_boundary(s, 0, 1, RKLC_PERIODIC))
  call conduct(wanted)
  call expect(maxval(abs(wanted - start)) > 0.1, 'heat moves')

  p = start
  call ok(rklc_create(s, RKLC_CARTESIAN, x(first - 1:last)))
  call ok(rklc_mpi_attach(s, comm, neighbours))
  call conduct(p(first:last))
  call expect_near(p(first:last), wanted(first:last), 0.0_dp, 'with the module')

  p = start
  call without_module(last - first + 1, x(first - 1), rho, p(first), comm, neighbours)
  call expect_near(p(first:last), wanted(first:last), 0.0_dp, 'without the module')
  call MPI_Finalize(error)

contains

  subroutine conduct(pressure)
    real(dp), target, intent(inout) :: pressure(:)
    call ok(rklc_set_conductivity(s, 1.0_dp, 0.0_dp, 0.0_dp))
    call ok(rklc_bind(s, RKLC_DENSITY, rho(:size(pressure))))
    call ok(rklc_bind(s, RKLC_PRESSURE, pressure))
    call ok(rklc_advance(s, 0.0_dp, 2.0_dp))
    call rklc_destroy(s)
  end subroutine
end program
