! The part of from_fortran.f90 that uses rklcond.inc, which flang refuses beside the module.
subroutine without_module(n, x, rho, p, comm, neighbours)
  implicit none
  include 'rklcond.inc'
  integer :: n, comm, neighbours(6)
  double precision :: x(0:n), rho(n), p(n)
  integer(selected_int_kind(18)) :: s
  call ok(rklc_create(RKLC_CARTESIAN, 1, [n, 1, 1], x, x, x, s))
  call ok(rklc_mpi_attach(s, comm, neighbours))
  call ok(rklc_set_conductivity(s, 1d0, 0d0, 0d0))
  call ok(rklc_bind(s, RKLC_DENSITY, rho, [1, 0, 0]))
  call ok(rklc_bind(s, RKLC_PRESSURE, p, [1, 0, 0]))
  call ok(rklc_advance(s, 0d0, 2d0))
  call rklc_destroy(s)
contains
  subroutine ok(status)
    integer, intent(in) :: status
    character(500) :: text
    if (status == RKLC_OK) return
    call rklc_last_error(text)
    print '(2a)', 'failed: ', trim(text)
    stop 1
  end subroutine
end subroutine
