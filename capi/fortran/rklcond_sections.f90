! Finds where an array section lies in memory, from the addresses of its first element and of the
! next one along each axis. Hosts use the module rklcond instead.
module rklcond_sections
  use, intrinsic :: iso_c_binding
  implicit none
  private
  public :: section, locate

  type :: section
    type(c_ptr) :: first = c_null_ptr
    integer(c_intptr_t) :: stride(3) = 0  ! in elements
    integer :: extent(3) = 1
    logical :: single = .false.
  end type

  interface locate
    module procedure double_1d, double_2d, double_3d, float_1d, float_2d, float_3d
  end interface

contains

  ! An empty section has no address; its extents alone are enough to refuse it.
  type(section) function sized(extent, single)
    integer, intent(in) :: extent(:)
    logical, intent(in) :: single
    sized = section()
    sized%extent(:size(extent)) = extent
    sized%single = single
  end function

  subroutine measure(place, axis, next)
    type(section), intent(inout) :: place
    integer, intent(in) :: axis
    type(c_ptr), intent(in) :: next
    place%stride(axis) = (transfer(next, 0_c_intptr_t) - transfer(place%first, 0_c_intptr_t)) &
                         / merge(4, 8, place%single)
  end subroutine

  type(section) function double_1d(a) result(place)
    real(c_double), target :: a(:)
    place = sized(shape(a), .false.)
    if (any(shape(a) == 0)) return
    place%first = c_loc(a(1))
    if (size(a, 1) > 1) call measure(place, 1, c_loc(a(2)))
  end function

  type(section) function double_2d(a) result(place)
    real(c_double), target :: a(:, :)
    place = sized(shape(a), .false.)
    if (any(shape(a) == 0)) return
    place%first = c_loc(a(1, 1))
    if (size(a, 1) > 1) call measure(place, 1, c_loc(a(2, 1)))
    if (size(a, 2) > 1) call measure(place, 2, c_loc(a(1, 2)))
  end function

  type(section) function double_3d(a) result(place)
    real(c_double), target :: a(:, :, :)
    place = sized(shape(a), .false.)
    if (any(shape(a) == 0)) return
    place%first = c_loc(a(1, 1, 1))
    if (size(a, 1) > 1) call measure(place, 1, c_loc(a(2, 1, 1)))
    if (size(a, 2) > 1) call measure(place, 2, c_loc(a(1, 2, 1)))
    if (size(a, 3) > 1) call measure(place, 3, c_loc(a(1, 1, 2)))
  end function

  type(section) function float_1d(a) result(place)
    real(c_float), target :: a(:)
    place = sized(shape(a), .true.)
    if (any(shape(a) == 0)) return
    place%first = c_loc(a(1))
    if (size(a, 1) > 1) call measure(place, 1, c_loc(a(2)))
  end function

  type(section) function float_2d(a) result(place)
    real(c_float), target :: a(:, :)
    place = sized(shape(a), .true.)
    if (any(shape(a) == 0)) return
    place%first = c_loc(a(1, 1))
    if (size(a, 1) > 1) call measure(place, 1, c_loc(a(2, 1)))
    if (size(a, 2) > 1) call measure(place, 2, c_loc(a(1, 2)))
  end function

  type(section) function float_3d(a) result(place)
    real(c_float), target :: a(:, :, :)
    place = sized(shape(a), .true.)
    if (any(shape(a) == 0)) return
    place%first = c_loc(a(1, 1, 1))
    if (size(a, 1) > 1) call measure(place, 1, c_loc(a(2, 1, 1)))
    if (size(a, 2) > 1) call measure(place, 2, c_loc(a(1, 2, 1)))
    if (size(a, 3) > 1) call measure(place, 3, c_loc(a(1, 1, 2)))
  end function
end module rklcond_sections
