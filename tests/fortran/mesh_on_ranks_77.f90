! The part of mesh_on_ranks.f90 that uses rklcond.inc, which flang refuses beside the module.
subroutine without_module(n, level, first, x, rho, p, tau, comm)
  implicit none
  include 'rklcond.inc'
  integer :: n, level, first, comm
  double precision :: x(0:n), rho(n), p(n), tau
  integer(selected_int_kind(18)) :: m, s
  s = 0
  call ok(rklc_mesh_create(1, [64, 1, 1], [1, 0, 0], m))
  call ok(rklc_mpi_attach_mesh(m, comm))
  if (n > 0) then
    call ok(rklc_create(RKLC_CARTESIAN, 1, [n, 1, 1], x, x, x, s))
    call ok(rklc_set_conductivity(s, 1d0, 0d0, 0d0))
    call ok(rklc_set_option(s, 'saturation', 'off'))
    call ok(rklc_bind(s, RKLC_DENSITY, rho, [1, 0, 0]))
    call ok(rklc_bind(s, RKLC_PRESSURE, p, [1, 0, 0]))
    call ok(rklc_mesh_add(m, s, level, [first, 0, 0]))
  end if
  call ok(rklc_mesh_advance(m, 0d0, tau))
  call rklc_mesh_destroy(m)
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
