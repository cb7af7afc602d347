! The arrays of well-known Fortran codes bind in place and give the plain layout's answer. Ghost
! cells hold a negative number, which the library would refuse if it read one.
program layouts
  use checks
  implicit none
  integer, parameter :: nx = 12, ny = 10, nz = 8
  integer, parameter :: mx = nx / 2, my = ny / 2, mz = nz / 2, nblocks = 8, ng = 2
  real(dp), parameter :: gamma = 1.4_dp, tau = 0.02_dp, ghost = -1d30
  real(dp) :: x(0:nx), y(0:ny), z(0:nz)
  real(dp) :: bx(0:nx, ny, nz), by(nx, 0:ny, nz), bz(nx, ny, 0:nz)
  real(dp), target :: rho(nx, ny, nz), e(nx, ny, nz), b(nx, ny, nz, 3), wanted(nx, ny, nz)

  call set_state()
  call plain()
  call lare3d()
  call amrvac()
  call flash()

contains

  subroutine set_state()
    integer :: i, j, k
    x = [((1.1_dp**i - 1) / 2, i = 0, nx)]
    y = [(sinh(0.1_dp * j), j = 0, ny)]
    z = [(0.1_dp * k + 0.005_dp * k**2, k = 0, nz)]
    forall (i = 0:nx, j = 1:ny, k = 1:nz) bx(i, j, k) = 0.3 + sin(5 * y(j) + x(i) - z(k))
    forall (i = 1:nx, j = 0:ny, k = 1:nz) by(i, j, k) = cos(4 * x(i) + y(j) + 2 * z(k))
    forall (i = 1:nx, j = 1:ny, k = 0:nz) bz(i, j, k) = 0.5 + x(i) * z(k) - y(j)
    b(:, :, :, 1) = (bx(:nx - 1, :, :) + bx(1:, :, :)) / 2
    b(:, :, :, 2) = (by(:, :ny - 1, :) + by(:, 1:, :)) / 2
    b(:, :, :, 3) = (bz(:, :, :nz - 1) + bz(:, :, 1:)) / 2
    forall (i = 1:nx, j = 1:ny, k = 1:nz)
      rho(i, j, k) = 1 + 0.3 * sin(3 * x(i) + 2 * y(j) - 4 * z(k))
      e(i, j, k) = 3 + sin(6 * x(i)) * cos(5 * y(j)) * cos(4 * z(k))
    end forall
  end subroutine

  type(rklc_solver) function new_solver(x1, x2, x3) result(s)
    real(dp), intent(in) :: x1(:), x2(:), x3(:)
    call ok(rklc_create(s, RKLC_CARTESIAN, x1, x2, x3))
    call ok(rklc_set_conductivity(s, 0.5_dp, 0.01_dp, 2.5_dp))
    call ok(rklc_set_real(s, 'gamma', gamma))
  end function

  subroutine plain()
    type(rklc_solver) :: s
    integer :: d
    wanted = e
    s = new_solver(x, y, z)
    call ok(rklc_bind(s, RKLC_DENSITY, rho))
    call ok(rklc_bind(s, RKLC_INTERNAL_ENERGY, wanted))
    do d = 1, 3
      call ok(rklc_bind(s, RKLC_B1 + d - 1, b(:, :, :, d)))
    end do
    call ok(rklc_advance(s, 0.0_dp, tau))
    call rklc_destroy(s)
    call expect(maxval(abs(wanted - e)) > 0.05, 'heat moves')
  end subroutine

  ! Separate allocatable arrays from -1, specific energy, and B on faces from index -2.
  subroutine lare3d()
    real(dp), dimension(:, :, :), allocatable, target :: density, energy, b1, b2, b3
    type(rklc_solver) :: s
    allocate (density(-1:nx + 2, -1:ny + 2, -1:nz + 2), source=ghost)
    allocate (energy(-1:nx + 2, -1:ny + 2, -1:nz + 2), source=ghost)
    allocate (b1(-2:nx + 2, -1:ny + 2, -1:nz + 2), source=ghost)
    allocate (b2(-1:nx + 2, -2:ny + 2, -1:nz + 2), source=ghost)
    allocate (b3(-1:nx + 2, -1:ny + 2, -2:nz + 2), source=ghost)
    density(1:nx, 1:ny, 1:nz) = rho
    energy(1:nx, 1:ny, 1:nz) = e / rho
    b1(0:nx, 1:ny, 1:nz) = bx
    b2(1:nx, 0:ny, 1:nz) = by
    b3(1:nx, 1:ny, 0:nz) = bz

    s = new_solver(x, y, z)
    call ok(rklc_bind(s, RKLC_DENSITY, density(1:nx, 1:ny, 1:nz)))
    call ok(rklc_bind(s, RKLC_SPECIFIC_ENERGY, energy(1:nx, 1:ny, 1:nz)))
    call ok(rklc_bind(s, RKLC_B1_FACE, b1(0:nx, 1:ny, 1:nz)))
    call ok(rklc_bind(s, RKLC_B2_FACE, b2(1:nx, 0:ny, 1:nz)))
    call ok(rklc_bind(s, RKLC_B3_FACE, b3(1:nx, 1:ny, 0:nz)))
    call ok(rklc_advance(s, 0.0_dp, tau))
    call rklc_destroy(s)
    call expect_near(pack(energy(1:nx, 1:ny, 1:nz) * rho, .true.), pack(wanted, .true.), 1d-12, &
                     'Lare3d')
    call expect(count(energy > ghost) == size(e), 'ghost cells are untouched')
  end subroutine

  ! The blocks are 2 x 2 x 2, first axis fastest; a block's bits are its place.
  integer function offset(block, axis)
    integer, intent(in) :: block, axis
    integer, parameter :: cells(0:2) = [mx, my, mz]
    offset = ibits(block - 1, axis, 1) * cells(axis)
  end function

  function part(whole, block)
    real(dp), intent(in) :: whole(:, :, :)
    integer, intent(in) :: block
    real(dp) :: part(mx, my, mz)
    part = whole(offset(block, 0) + 1:offset(block, 0) + mx, &
                 offset(block, 1) + 1:offset(block, 1) + my, &
                 offset(block, 2) + 1:offset(block, 2) + mz)
  end function

  type(rklc_solver) function block_solver(block) result(s)
    integer, intent(in) :: block
    integer :: axis
    s = new_solver(x(offset(block, 0):offset(block, 0) + mx), &
                   y(offset(block, 1):offset(block, 1) + my), &
                   z(offset(block, 2):offset(block, 2) + mz))
    do axis = 0, 2
      call ok(rklc_set_boundary(s, axis, 1 - ibits(block - 1, axis, 1), RKLC_NEIGHBOUR))
    end do
  end function

  subroutine advance_and_destroy(s)
    type(rklc_solver), intent(inout) :: s(:)
    integer :: n, request, axis, extent(3)
    do n = 1, nblocks
      call ok(rklc_begin(s(n), RKLC_TASK_ADVANCE, 0.0_dp, tau))
    end do
    do
      do n = 1, nblocks
        call ok(rklc_next(s(n), request))
      end do
      if (request == RKLC_REQUEST_DONE) exit
      if (request == RKLC_REQUEST_HALO) then
        call ok(rklc_get_request_shape(s(1), axis, extent))
        do n = 1, nblocks
          call ok(rklc_copy_halo(s(n), 1 - ibits(n - 1, axis, 1), s(ieor(n - 1, 2**axis) + 1)))
        end do
      else
        call ok(rklc_reduce_blocks(s))
      end if
    end do
    do n = 1, nblocks
      call rklc_destroy(s(n))
    end do
  end subroutine

  ! w(i, j, k, var) in a derived type for each block, with total energy.
  subroutine amrvac()
    integer, parameter :: rho_ = 1, mom_ = 1, e_ = 5, mag_ = 5, lo = ng + 1
    integer, parameter :: hx = ng + mx, hy = ng + my, hz = ng + mz
    real(dp), parameter :: velocity(3) = [0.5, -1.0, 0.25]
    type :: state
      real(dp), allocatable :: w(:, :, :, :)
    end type
    type(state), target :: ps(nblocks)
    type(rklc_solver) :: s(nblocks)
    real(dp) :: other(nx, ny, nz)
    integer :: n, d
    other = (rho * sum(velocity**2) + sum(b**2, 4)) / 2
    do n = 1, nblocks
      allocate (ps(n)%w(hx + ng, hy + ng, hz + ng, 8), source=ghost)
      ps(n)%w(lo:hx, lo:hy, lo:hz, rho_) = part(rho, n)
      ps(n)%w(lo:hx, lo:hy, lo:hz, e_) = part(e + other, n)
      s(n) = block_solver(n)
      call ok(rklc_bind(s(n), RKLC_DENSITY, ps(n)%w(lo:hx, lo:hy, lo:hz, rho_)))
      call ok(rklc_bind(s(n), RKLC_TOTAL_ENERGY, ps(n)%w(lo:hx, lo:hy, lo:hz, e_)))
      do d = 1, 3
        ps(n)%w(lo:hx, lo:hy, lo:hz, mom_ + d) = part(rho, n) * velocity(d)
        ps(n)%w(lo:hx, lo:hy, lo:hz, mag_ + d) = part(b(:, :, :, d), n)
        call ok(rklc_bind(s(n), RKLC_MOMENTUM1 + d - 1, ps(n)%w(lo:hx, lo:hy, lo:hz, mom_ + d)))
        call ok(rklc_bind(s(n), RKLC_B1 + d - 1, ps(n)%w(lo:hx, lo:hy, lo:hz, mag_ + d)))
      end do
    end do
    call advance_and_destroy(s)
    do n = 1, nblocks
      call expect_near(pack(ps(n)%w(lo:hx, lo:hy, lo:hz, e_), .true.), &
                       pack(part(wanted + other, n), .true.), 1d-12, 'MPI-AMRVAC')
    end do
  end subroutine

  ! unk(var, i, j, k, block), reached through a pointer to one block at a time.
  subroutine flash()
    integer, parameter :: dens = 2, eint = 3, magx = 5
    real(dp), allocatable, target :: unk(:, :, :, :, :)
    real(dp), pointer :: solution(:, :, :, :)
    type(rklc_solver) :: s(nblocks)
    integer :: n, d
    allocate (unk(8, mx + 8, my + 8, mz + 8, nblocks), source=ghost)
    do n = 1, nblocks
      solution => unk(:, :, :, :, n)
      solution(dens, 5:mx + 4, 5:my + 4, 5:mz + 4) = part(rho, n)
      solution(eint, 5:mx + 4, 5:my + 4, 5:mz + 4) = part(e, n)
      s(n) = block_solver(n)
      call ok(rklc_bind(s(n), RKLC_DENSITY, solution(dens, 5:mx + 4, 5:my + 4, 5:mz + 4)))
      call ok(rklc_bind(s(n), RKLC_INTERNAL_ENERGY, solution(eint, 5:mx + 4, 5:my + 4, 5:mz + 4)))
      do d = 0, 2
        unk(magx + d, 5:mx + 4, 5:my + 4, 5:mz + 4, n) = part(b(:, :, :, d + 1), n)
        call ok(rklc_bind(s(n), RKLC_B1 + d, unk(magx + d, 5:mx + 4, 5:my + 4, 5:mz + 4, n)))
      end do
    end do
    call advance_and_destroy(s)
    do n = 1, nblocks
      call expect_near(pack(unk(eint, 5:mx + 4, 5:my + 4, 5:mz + 4, n), .true.), &
                       pack(part(wanted, n), .true.), 0.0_dp, 'FLASH')
    end do
  end subroutine
end program
