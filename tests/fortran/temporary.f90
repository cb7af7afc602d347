! Must not compile when ARRAY stands for something that needs a temporary copy.
program temporary
  use rklcond
  implicit none
  type cell
    double precision :: rho = 1, p = 1
  end type
  type(rklc_solver) :: s
  type(cell), target :: cells(3)
  double precision, target :: a(3) = 1
  print *, rklc_bind(s, RKLC_DENSITY, ARRAY)
end program
