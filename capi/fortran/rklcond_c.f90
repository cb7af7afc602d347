! The C interface of rklcond.h, call for call. Hosts use the module rklcond instead.
module rklcond_c
  use, intrinsic :: iso_c_binding
  implicit none

  abstract interface
    integer(c_int) function rklc_conductivity_fn(context, j, k, count, temperature, kappa_par, &
                                                 kappa_perp) bind(c)
      import
      type(c_ptr), value :: context
      integer(c_int), value :: j, k, count
      real(c_double), intent(in) :: temperature(count)
      real(c_double), intent(out) :: kappa_par(count), kappa_perp(count)
    end function
    integer(c_int) function rklc_temperature_fn(context, time, x, temperature) bind(c)
      import
      type(c_ptr), value :: context
      real(c_double), value :: time
      real(c_double), intent(in) :: x(3)
      real(c_double), intent(out) :: temperature
    end function
    integer(c_int) function rklc_halo_fn(context, axis, count, send_low, send_high, receive_low, &
                                         receive_high) bind(c)
      import
      type(c_ptr), value :: context
      integer(c_int), value :: axis, count
      real(c_double), intent(in) :: send_low(count), send_high(count)
      real(c_double), intent(inout) :: receive_low(count), receive_high(count)
    end function
    integer(c_int) function rklc_reduce_fn(context, operation, count, values) bind(c)
      import
      type(c_ptr), value :: context
      integer(c_int), value :: operation, count
      real(c_double), intent(inout) :: values(count)
    end function
    subroutine rklc_release_fn(context) bind(c)
      import
      type(c_ptr), value :: context
    end subroutine
  end interface

  interface
    integer(c_int) function c_create(geometry, ndim, cells, x1, x2, x3, s) &
        bind(c, name='rklc_create')
      import
      integer(c_int), value :: geometry, ndim
      integer(c_int), intent(in) :: cells(3)
      type(c_ptr), value :: x1, x2, x3
      type(c_ptr), intent(inout) :: s
    end function
    subroutine c_destroy(s) bind(c, name='rklc_destroy')
      import
      type(c_ptr), value :: s
    end subroutine
    integer(c_int) function c_set_conductivity(s, par, perp, exponent) &
        bind(c, name='rklc_set_conductivity')
      import
      type(c_ptr), value :: s
      real(c_double), value :: par, perp, exponent
    end function
    integer(c_int) function c_set_boundary(s, axis, side, kind) bind(c, name='rklc_set_boundary')
      import
      type(c_ptr), value :: s
      integer(c_int), value :: axis, side, kind
    end function
    integer(c_int) function c_set_option(s, name, text) bind(c, name='rklc_set_option')
      import
      type(c_ptr), value :: s
      character(kind=c_char), intent(in) :: name(*), text(*)
    end function
    integer(c_int) function c_set_real(s, name, number) bind(c, name='rklc_set_real')
      import
      type(c_ptr), value :: s
      character(kind=c_char), intent(in) :: name(*)
      real(c_double), value :: number
    end function
    integer(c_int) function c_bind(s, field, first, stride) bind(c, name='rklc_bind')
      import
      type(c_ptr), value :: s, first
      integer(c_int), value :: field
      integer(c_intptr_t), intent(in) :: stride(3)
    end function
    integer(c_int) function c_compute_dt(s, dt_p) bind(c, name='rklc_compute_dt')
      import
      type(c_ptr), value :: s
      real(c_double), intent(out) :: dt_p
    end function
    integer(c_int) function c_advance(s, time, tau) bind(c, name='rklc_advance')
      import
      type(c_ptr), value :: s
      real(c_double), value :: time, tau
    end function
    integer(c_int) function c_get_stat(s, name, number) bind(c, name='rklc_get_stat')
      import
      type(c_ptr), value :: s
      character(kind=c_char), intent(in) :: name(*)
      real(c_double), intent(out) :: number
    end function
    type(c_ptr) function c_last_error() bind(c, name='rklc_last_error')
      import
    end function
    integer(c_int) function c_bind_float(s, field, first, stride) bind(c, name='rklc_bind_float')
      import
      type(c_ptr), value :: s, first
      integer(c_int), value :: field
      integer(c_intptr_t), intent(in) :: stride(3)
    end function
    integer(c_int) function c_unbind(s, field) bind(c, name='rklc_unbind')
      import
      type(c_ptr), value :: s
      integer(c_int), value :: field
    end function
    integer(c_int) function c_set_spitzer(s, density, length, velocity, mu, fraction) &
        bind(c, name='rklc_set_spitzer')
      import
      type(c_ptr), value :: s
      real(c_double), value :: density, length, velocity, mu, fraction
    end function
    integer(c_int) function c_set_conductivity_callback(s, callback, context) &
        bind(c, name='rklc_set_conductivity_callback')
      import
      type(c_ptr), value :: s, context
      type(c_funptr), value :: callback
    end function
    integer(c_int) function c_set_boundary_temperature(s, axis, side, temperature) &
        bind(c, name='rklc_set_boundary_temperature')
      import
      type(c_ptr), value :: s
      integer(c_int), value :: axis, side
      real(c_double), value :: temperature
    end function
    integer(c_int) function c_set_boundary_callback(s, axis, side, callback, context) &
        bind(c, name='rklc_set_boundary_callback')
      import
      type(c_ptr), value :: s, context
      integer(c_int), value :: axis, side
      type(c_funptr), value :: callback
    end function
    subroutine c_set_error(text) bind(c, name='rklc_set_error')
      import
      character(kind=c_char), intent(in) :: text(*)
    end subroutine
    integer(c_int) function c_compute_heat_flux(s, time) bind(c, name='rklc_compute_heat_flux')
      import
      type(c_ptr), value :: s
      real(c_double), value :: time
    end function
    integer(c_int) function c_get_heat_flux(s, axis, location, first, stride) &
        bind(c, name='rklc_get_heat_flux')
      import
      type(c_ptr), value :: s, first
      integer(c_int), value :: axis, location
      integer(c_intptr_t), intent(in) :: stride(3)
    end function
    integer(c_int) function c_get_face_energy(s, axis, first, stride) &
        bind(c, name='rklc_get_face_energy')
      import
      type(c_ptr), value :: s, first
      integer(c_int), value :: axis
      integer(c_intptr_t), intent(in) :: stride(3)
    end function
    integer(c_int) function c_set_communication(s, halo, reduce, release, context) &
        bind(c, name='rklc_set_communication')
      import
      type(c_ptr), value :: s, context
      type(c_funptr), value :: halo, reduce, release
    end function
    integer(c_int) function c_begin(s, task, time, tau) bind(c, name='rklc_begin')
      import
      type(c_ptr), value :: s
      integer(c_int), value :: task
      real(c_double), value :: time, tau
    end function
    integer(c_int) function c_next(s, request) bind(c, name='rklc_next')
      import
      type(c_ptr), value :: s
      integer(c_int), intent(out) :: request
    end function
    integer(c_int) function c_get_request_shape(s, axis, extent) &
        bind(c, name='rklc_get_request_shape')
      import
      type(c_ptr), value :: s
      integer(c_int), intent(out) :: axis, extent(3)
    end function
    integer(c_int) function c_read_halo(s, side, layer) bind(c, name='rklc_read_halo')
      import
      type(c_ptr), value :: s
      integer(c_int), value :: side
      real(c_double), intent(out) :: layer(*)
    end function
    integer(c_int) function c_write_halo(s, side, layer) bind(c, name='rklc_write_halo')
      import
      type(c_ptr), value :: s
      integer(c_int), value :: side
      real(c_double), intent(in) :: layer(*)
    end function
    integer(c_int) function c_copy_halo(s, side, neighbour) bind(c, name='rklc_copy_halo')
      import
      type(c_ptr), value :: s, neighbour
      integer(c_int), value :: side
    end function
    integer(c_int) function c_read_reduction(s, values) bind(c, name='rklc_read_reduction')
      import
      type(c_ptr), value :: s
      real(c_double), intent(out) :: values(*)
    end function
    integer(c_int) function c_write_reduction(s, values) bind(c, name='rklc_write_reduction')
      import
      type(c_ptr), value :: s
      real(c_double), intent(in) :: values(*)
    end function
    integer(c_int) function c_reduce_blocks(blocks, count) bind(c, name='rklc_reduce_blocks')
      import
      type(c_ptr), intent(in) :: blocks(*)
      integer(c_int), value :: count
    end function
    integer(c_int) function c_get_real(s, name, number) bind(c, name='rklc_get_real')
      import
      type(c_ptr), value :: s
      character(kind=c_char), intent(in) :: name(*)
      real(c_double), intent(out) :: number
    end function
    integer(c_int) function c_describe_option(index, name, default_value, valid_values, help) &
        bind(c, name='rklc_describe_option')
      import
      integer(c_int), value :: index
      type(c_ptr), intent(inout) :: name, default_value, valid_values, help
    end function
    integer(c_int) function c_describe_stat(index, name, help) bind(c, name='rklc_describe_stat')
      import
      integer(c_int), value :: index
      type(c_ptr), intent(inout) :: name, help
    end function
    type(c_ptr) function c_version() bind(c, name='rklc_version')
      import
    end function
    type(c_ptr) function c_instruction_set() bind(c, name='rklc_instruction_set')
      import
    end function
    integer(c_size_t) function c_strlen(text) bind(c, name='strlen')
      import
      type(c_ptr), value :: text
    end function
  end interface
end module rklcond_c
