! Array sections of every rank and precision bind in place, and wrong ones are refused.
program sections
  use checks
  implicit none
  integer, parameter :: n = 8
  real(dp), parameter :: zero = 0, tau = 0.25_dp
  real(dp) :: x(0:n), start(n), wanted(n), flux(0:n), crossed(0:n)
  integer :: i

  x = [(real(i, dp), i = 0, n)]
  start = [(1 + mod(3 * i, 5), i = 1, n)]
  call plain()
  call every_rank()
  call awkward_arrays()
  call wrong_shapes()
  call nothing_traps()

contains

  ! A row of n cells, in a grid of one, two or three dimensions.
  type(rklc_solver) function row(ndim) result(s)
    integer, intent(in) :: ndim
    real(dp), target, save :: rho(n, 1, 1) = 1
    if (ndim == 1) call ok(rklc_create(s, RKLC_CARTESIAN, x))
    if (ndim == 2) call ok(rklc_create(s, RKLC_CARTESIAN, x, 1d6 * x(:1)))
    if (ndim == 3) call ok(rklc_create(s, RKLC_CARTESIAN, x, 1d6 * x(:1), 1d6 * x(:1)))
    call ok(rklc_set_conductivity(s, 1.0_dp, zero, zero))
    call ok(rklc_set_option(s, 'face_energy', 'on'))
    call ok(rklc_bind(s, RKLC_DENSITY, rho))
  end function

  subroutine finish(s)
    type(rklc_solver), intent(inout) :: s
    call ok(rklc_advance(s, zero, tau))
    call rklc_destroy(s)
  end subroutine

  subroutine plain()
    real(dp), target :: p(n)
    type(rklc_solver) :: s
    p = start
    s = row(1)
    call ok(rklc_bind(s, RKLC_PRESSURE, p))
    call ok(rklc_advance(s, zero, tau))
    call ok(rklc_get_face_energy(s, 0, crossed))
    call ok(rklc_compute_heat_flux(s, tau))
    call ok(rklc_get_heat_flux(s, 0, RKLC_AT_FACES, flux))
    call rklc_destroy(s)
    wanted = p
    call expect(maxval(abs(wanted - start)) > 0.1, 'heat moves')
    call expect_near(1.5_dp * (wanted - start), crossed(:n - 1) - crossed(1:), 1d-14, 'budget')
  end subroutine

  subroutine every_rank()
    real(dp), target :: p(2, -1:n + 2, 0:2, 0:2), out(2, 0:n, 2, 2)
    real(sp), target :: q(2, -1:n + 2, 0:2, 0:2)
    type(rklc_solver) :: s, t
    integer :: rank
    do rank = 1, 3
      p = -1
      p(2, 1:n, 1, 1) = start
      q = real(p, sp)
      s = row(rank)
      t = row(rank)
      if (rank == 1) call ok(rklc_bind(s, RKLC_PRESSURE, p(2, 1:n, 1, 1)))
      if (rank == 2) call ok(rklc_bind(s, RKLC_PRESSURE, p(2, 1:n, 1:1, 1)))
      if (rank == 3) call ok(rklc_bind(s, RKLC_PRESSURE, p(2, 1:n, 1:1, 1:1)))
      if (rank == 1) call ok(rklc_bind(t, RKLC_PRESSURE, q(2, 1:n, 1, 1)))
      if (rank == 2) call ok(rklc_bind(t, RKLC_PRESSURE, q(2, 1:n, 1:1, 1)))
      if (rank == 3) call ok(rklc_bind(t, RKLC_PRESSURE, q(2, 1:n, 1:1, 1:1)))
      call ok(rklc_advance(s, zero, tau))
      call finish(t)
      call expect_near(p(2, 1:n, 1, 1), wanted, 1d-14, 'double precision')
      call expect_near(real(q(2, 1:n, 1, 1), dp), wanted, 5d-7, 'single precision')
      call expect(count(p > -1) == n .and. count(q > -1) == n, 'ghost cells are untouched')

      if (rank == 1) call ok(rklc_get_face_energy(s, 0, out(1, :, 2, 2)))
      if (rank == 2) call ok(rklc_get_face_energy(s, 0, out(1, :, 2:, 2)))
      if (rank == 3) call ok(rklc_get_face_energy(s, 0, out(1, :, 2:, 2:)))
      call ok(rklc_compute_heat_flux(s, tau))
      if (rank == 1) call ok(rklc_get_heat_flux(s, 0, RKLC_AT_FACES, out(2, :, 2, 2)))
      if (rank == 2) call ok(rklc_get_heat_flux(s, 0, RKLC_AT_FACES, out(2, :, 2:, 2)))
      if (rank == 3) call ok(rklc_get_heat_flux(s, 0, RKLC_AT_FACES, out(2, :, 2:, 2:)))
      call expect_near(out(1, :, 2, 2), crossed, 1d-14, 'face energy')
      call expect_near(out(2, :, 2, 2), flux, 1d-14, 'heat flux')
      call rklc_destroy(s)
    end do
  end subroutine

  subroutine awkward_arrays()
    type :: cell
      real(dp) :: mass, p, spare
    end type
    type(cell), target :: cells(n)
    real(dp), target :: backwards(2 * n)
    real(dp) :: no_target(n)
    type(rklc_solver) :: s

    backwards(2 * n:1:-2) = start
    s = row(1)
    call ok(rklc_bind(s, RKLC_PRESSURE, backwards(2 * n:1:-2)))
    call finish(s)
    call expect_near(backwards(2 * n:1:-2), wanted, zero, 'a negative stride')

    cells%p = start
    s = row(1)
    call ok(rklc_bind(s, RKLC_PRESSURE, cells(1)%p, [3, 0, 0]))
    call finish(s)
    call expect_near(cells%p, wanted, zero, 'a component of a derived type')

    no_target = start
    call conduct(no_target)
    call expect_near(no_target, wanted, zero, 'an array that is a target only as an argument')
    cells%p = start
    call conduct(cells%p)
    call expect_near(cells%p, wanted, zero, 'a copy that lasts for the advance')
  end subroutine

  subroutine conduct(p)
    real(dp), target, intent(inout) :: p(:)
    type(rklc_solver) :: s
    s = row(1)
    call ok(rklc_bind(s, RKLC_PRESSURE, p))
    call finish(s)
  end subroutine

  subroutine refused(status, words)
    integer, intent(in) :: status
    character(*), intent(in) :: words
    call expect(status == RKLC_ERROR_ARGUMENT, 'refused: ' // words)
    call expect(index(rklc_last_error(), words) > 0, rklc_last_error() // ' lacks ' // words)
  end subroutine

  subroutine wrong_shapes()
    real(dp), target :: p(-1:n + 2)
    type(rklc_solver) :: s
    p = 1
    call expect(rklc_bind(s, RKLC_PRESSURE, p) /= RKLC_OK, 'a solver that was never created')
    call expect(rklc_create(s, RKLC_CARTESIAN, x(1:0)) /= RKLC_OK, 'no faces')
    call expect(rklc_create(s, RKLC_CARTESIAN, x, x3_faces=x) /= RKLC_OK, 'a missing axis')
    s = row(1)
    call refused(rklc_bind(s, RKLC_PRESSURE, p), 'is 12 x 1 x 1; it must be 8 x 1 x 1')
    call refused(rklc_bind(s, RKLC_PRESSURE, p(1:0)), 'is 0 x 1 x 1')
    call refused(rklc_bind(s, RKLC_B1_FACE, p(1:n)), 'it must be 9 x 1 x 1')
    call refused(rklc_get_face_energy(s, 0, p(1:n)), 'it must be 9 x 1 x 1')
    call refused(rklc_get_heat_flux(s, 0, RKLC_AT_CENTRES, p(0:n)), 'it must be 8 x 1 x 1')
    call rklc_destroy(s)
  end subroutine

  ! The program runs with traps on. Each case divides zero by zero in a careless flux formula.
  subroutine nothing_traps()
    use, intrinsic :: ieee_exceptions
    real(dp), target :: rho(n - 1, 3), p(n - 1, 3), b(n - 1, 3)
    real(dp) :: dt_p
    logical(4) :: before(3), after(3)
    type(rklc_solver) :: s
    integer :: trial
    call ieee_get_halting_mode(ieee_usual, before)
    do trial = 1, 4
      rho = 1
      p = spread(start(2:), 2, 3)
      b = 1
      if (trial == 2) b(3:, :) = 0
      if (trial == 3) p = 2
      call ok(rklc_create(s, RKLC_CYLINDRICAL, x(:n - 1), x(:3)))
      call ok(rklc_set_conductivity(s, merge(zero, 1.0_dp, trial == 4), zero, 2.5_dp))
      call ok(rklc_bind(s, RKLC_DENSITY, rho))
      call ok(rklc_bind(s, RKLC_PRESSURE, p))
      call ok(rklc_bind(s, RKLC_B2, b))
      call ok(rklc_compute_dt(s, dt_p))
      call finish(s)
      call expect(dt_p > 0 .and. all(p >= 1 .and. p <= 5), 'temperatures stay in range')
    end do
    call ieee_get_halting_mode(ieee_usual, after)
    call expect(count(before .neqv. after) == 0, 'the traps are as they were')
  end subroutine
end program
