! Must not compile when ARRAY stands for something that needs a temporary copy.
program temporary
  use rklcond
  implicit none
  type(rklc_solver) :: s
  double precision, target :: a(3) = 1
  print *, rklc_bind(s, RKLC_DENSITY, ARRAY)
end program
