! One value with strides of 0 stands for all cells. It may be an expression, which does not outlive
! the call; a variable that is not on the stack is read at each advance.
module uniform_values
  use checks
  real(dp), target :: shared_density
contains
  ! Takes over the stack where the temporaries of earlier calls have been.
  recursive subroutine overwrite_stack(depth)
    integer, intent(in) :: depth
    real(dp), volatile :: filler(64)
    filler = -7
    if (depth > 0) call overwrite_stack(depth - 1)
    filler = 0
  end subroutine

  recursive subroutine bind_expression(s, form, half)
    type(rklc_solver), intent(in) :: s
    integer, intent(in) :: form
    real(dp), intent(in) :: half
    if (form == 1) call ok(rklc_bind(s, RKLC_DENSITY, 2 * half, [0, 0, 0]))
    if (form == 2) call ok(rklc_bind(s, RKLC_DENSITY, real(2 * half, sp), [0, 0, 0]))
    if (form == 3) call ok(rklc_bind_float(s, RKLC_DENSITY, real(2 * half, sp), [0, 0, 0]))
    if (form == 4) call ok(rklc_bind(s, RKLC_DENSITY, 2 * half, [0, 5, 9]))  ! unused axes
    if (form == 5) call ok(rklc_bind(s, RKLC_DENSITY, 2.0_dp, [0, 0, 0]))
    call ok(rklc_bind(s, RKLC_B1, half / sqrt(12.0_dp), [0, 0, 0]))
    call ok(rklc_bind(s, RKLC_B2, half * 0.5_dp, [0, 0, 0]))
  end subroutine
end module

program uniform
  use uniform_values
  implicit none
  integer, parameter :: n = 8
  real(dp), parameter :: pi = 4 * atan(1.0_dp), tau = 0.01_dp, density = 2
  real(dp) :: x(0:n), wave(n), decay
  real(dp), volatile :: half = 1
  real(dp), target :: p(n)
  real(dp), allocatable, target :: allocated_density
  type(rklc_solver) :: s
  integer :: i, form

  ! A cosine decays at b_x^2 (gamma - 1) kappa k^2 / rho, with the grid's own k^2 and b_x = 1 / 2.
  x = [(real(i, dp), i = 0, n)]
  wave = cos(pi * (x(1:) - 0.5_dp) / n)
  decay = exp(-tau * (2 / 3.0_dp) * (2 * sin(pi / (2 * n)))**2 / density / 4)
  allocate (allocated_density)
  do form = 1, 7
    call ok(rklc_create(s, RKLC_CARTESIAN, x))
    call ok(rklc_set_conductivity(s, 1.0_dp, 0.0_dp, 0.0_dp))
    call ok(rklc_set_option(s, 'saturation', 'off'))
    call ok(rklc_bind(s, RKLC_PRESSURE, p))
    call bind_expression(s, form, half)
    shared_density = 9
    allocated_density = 9
    if (form == 6) call ok(rklc_bind(s, RKLC_DENSITY, shared_density, [0, 0, 0]))
    if (form == 7) call ok(rklc_bind(s, RKLC_DENSITY, allocated_density, [0, 0, 0]))
    shared_density = density
    allocated_density = density
    call overwrite_stack(4)
    p = 3 + wave
    call ok(rklc_advance(s, 0.0_dp, tau))
    call rklc_destroy(s)
    call expect_near(p, 3 + decay * wave, 1e-3_dp * (1 - decay), 'the cosine decays')
  end do
  deallocate (allocated_density)
end program
