! The calls of the mesh and of the flux boundary, in the order of every_mesh_call.c, which checks the
! answers against the exact solution.
module mesh_calls
  use, intrinsic :: iso_c_binding
  use rklcond
  implicit none
  private
  public :: make_every_mesh_call, note_reals
  integer, parameter :: dp = c_double

  interface
    subroutine note_reals(count, values)
      import
      integer :: count
      real(dp) :: values(count)
    end subroutine
  end interface

contains

  integer(c_int) function heating(context, time, x, flux) bind(c)
    type(c_ptr), value :: context
    real(dp), value :: time
    real(dp), intent(in) :: x(3)
    real(dp), intent(out) :: flux
    real(dp), pointer :: steady
    call c_f_pointer(context, steady)
    flux = merge(x(2) / 4, steady, time < 40)
    heating = 0
  end function

  subroutine make_every_mesh_call()
    real(dp), target :: rho(8, 8), factor(8, 8), prs(8, 8, 0:1), steady
    real(dp) :: y(0:8), flux(8, 8), value
    type(rklc_solver) :: s(0:1)
    type(rklc_mesh) :: m
    integer :: level, n, i, status

    rho = 1
    factor = 2
    prs = 1
    steady = 0.5_dp
    call note(rklc_mesh_create(m, 2, [8, 4, 1], [0, 1, 0]))
    do level = 0, 1
      n = 4 * 2**level
      y = [(4.0_dp * i / n, i = 0, 8)]
      call note(rklc_create(s(level), RKLC_CARTESIAN, 4 * level + y(:n), y(:n)))
      call note(rklc_set_conductivity(s(level), 1.0_dp, 0.0_dp, 0.0_dp))
      call note(rklc_set_option(s(level), 'saturation', 'off'))
      call note(rklc_bind(s(level), RKLC_DENSITY, rho(:n, :n)))
      call note(rklc_bind(s(level), RKLC_KAPPA_FACTOR, factor(:n, :n)))
      call note(rklc_bind(s(level), RKLC_PRESSURE, prs(:n, :n, level)))
      if (level == 0) call note(rklc_mesh_add(m, s(0), 0, [0, 0, 0]))
      if (level == 1) call note(rklc_mesh_add(m, s(1), 1, [integer(c_int64_t) :: 8, 0, 0]))
    end do
    call note(rklc_set_boundary_temperature(s(1), 0, 1, 1.0_dp))
    call note(rklc_set_boundary_flux(s(0), 0, 0, 0.125_dp))
    call note(rklc_mesh_compute_dt(m, value))
    call note_reals(1, [value])
    call note(rklc_mesh_advance(m, 0.0_dp, 20.0_dp))
    call note(rklc_mesh_get_stat(m, 'stages', value))
    call note_reals(1, [value])
    call note_reals(128, prs)

    call note(rklc_set_boundary_flux_callback(s(0), 0, 0, heating, c_loc(steady)))
    call note(rklc_mesh_advance(m, 20.0_dp, 10.0_dp))
    call note_reals(128, prs)
    do i = 2, 21
      call note(rklc_mesh_advance(m, 20.0_dp * i, 20.0_dp))
    end do
    call note(rklc_mesh_compute_heat_flux(m, 440.0_dp))
    call note(rklc_get_heat_flux(s(1), 0, RKLC_AT_CENTRES, flux))
    call note_reals(128, prs)
    call note_reals(64, flux)

    call note(rklc_mesh_remove(m, s(1)))
    status = rklc_mesh_advance(m, 440.0_dp, 1.0_dp)
    call note(0)
    call note(status)
    call note_text(rklc_last_error())
    call rklc_destroy(s(0))
    call rklc_mesh_destroy(m)
    call rklc_mesh_destroy(m)
    call rklc_destroy(s(1))
    if (c_associated(rklc_handle(m))) stop 1
    call shear_and_patches()
  end subroutine

  subroutine shear_and_patches()
    real(dp), target :: rho(8, 4), prs(8, 4, 0:1)
    real(dp) :: x(0:8)
    type(rklc_solver) :: s(0:1)
    type(rklc_mesh) :: m
    integer :: level, n, i

    rho = 1
    prs = 1
    prs(8, 1, 0) = 9
    call note(rklc_mesh_create(m, 2, [8, 4, 1], [1, 1, 0]))
    do level = 0, 1
      n = 8 - 4 * level
      x = [(2 * level + i / (1.0_dp + level), i = 0, 8)]
      call note(rklc_create(s(level), RKLC_CARTESIAN, x(:n), x(:4)))
      call note(rklc_set_conductivity(s(level), 1.0_dp, 0.0_dp, 0.0_dp))
      call note(rklc_bind(s(level), RKLC_DENSITY, rho(:n, :)))
      call note(rklc_bind(s(level), RKLC_PRESSURE, prs(:n, :, level)))
      call note(rklc_mesh_add_patch(m, s(level), level, [4 * level, 4 * level, 0]))
    end do
    call note(rklc_mesh_set_shear(m, 1.75_dp))
    call note(rklc_mesh_advance(m, 0.0_dp, 1.0_dp))
    call note_reals(64, prs)
    call rklc_mesh_destroy(m)
    call rklc_destroy(s(0))
    call rklc_destroy(s(1))
  end subroutine
end module
