/* rklcond: anisotropic, saturated thermal conduction with super-time-stepping.
 *
 * Solves  d(rho e)/dt = -div F  on the host's own arrays, where
 *     F       = q / (q + |F_class|) F_class,      q = 5 phi rho (p / rho)^(3/2),
 *     F_class = -kappa_par b (b . grad T) - kappa_perp (grad T - b (b . grad T)),
 * after Vaidya, Prasad, Mignone, Sharma & Rickler (2017), MNRAS 472, 3147.
 *
 * Every call that can fail returns RKLC_OK or one of the RKLC_ERROR codes, and
 * rklc_last_error() says why. A failed call leaves the host's arrays and the solver's
 * settings as they were. A solver belongs to one thread at a time; different solvers are
 * independent. Axes count from 0, cells from 0, and side 0 is the low side. */
#ifndef RKLCOND_H
#define RKLCOND_H

#include <stddef.h>

#if defined(__GNUC__)
#define RKLC_API __attribute__((visibility("default")))
#else
#define RKLC_API
#endif

#ifdef __cplusplus
extern "C" {
#endif

/* ---- Constants ------------------------------------------------------------------------ */

/* Status codes. */
#define RKLC_OK 0
#define RKLC_ERROR_ARGUMENT 1   /* an argument is null or out of range */
#define RKLC_ERROR_OPTION 2     /* an unknown option or statistic, or a bad value for one */
#define RKLC_ERROR_SETUP 3      /* something is unbound, unset, mismatched or out of order */
#define RKLC_ERROR_DATA 4       /* a host array holds a value that is not physical */
#define RKLC_ERROR_WORK_LIMIT 5 /* tau needs more stages than the option work_limit allows */
#define RKLC_ERROR_UNSTABLE 6   /* with bounds = off, the step gave no finite result */
#define RKLC_ERROR_MEMORY 7     /* an allocation failed */
#define RKLC_ERROR_CALLBACK 8   /* a host callback failed or returned a bad value */
#define RKLC_ERROR_INTERNAL 9   /* a defect in the library */

/* Geometries. Angles are in radians. */
#define RKLC_CARTESIAN 0   /* x, y, z */
#define RKLC_CYLINDRICAL 1 /* R, z; one or two dimensions; the third component is phi */
#define RKLC_POLAR 2       /* R, phi, z */
#define RKLC_SPHERICAL 3   /* r, theta, phi */

/* Boundary kinds. */
#define RKLC_MIRROR 0      /* no heat crosses: a wall, an axis or a symmetry plane (default) */
#define RKLC_PERIODIC 1    /* wraps round within this block; set it on both sides */
#define RKLC_OUTFLOW 2     /* no normal gradient; heat may still follow an oblique field */
#define RKLC_TEMPERATURE 3 /* a given temperature on the boundary faces */
#define RKLC_NEIGHBOUR 4   /* another block, reached through halo requests */
#define RKLC_FLUX 5        /* a given heat flux through the boundary faces */

/* Fields. A gas needs the density and an energy: an internal one (the pressure counts as that), a
 * total one, or one of each. With both, T comes from the internal one, and both gain the change. */
#define RKLC_DENSITY 0
#define RKLC_PRESSURE 1
#define RKLC_INTERNAL_ENERGY 2 /* per volume */
#define RKLC_SPECIFIC_ENERGY 3 /* internal, per mass */
#define RKLC_TOTAL_ENERGY 4    /* internal + kinetic + magnetic, per volume */
#define RKLC_MOMENTUM1 5       /* read only if T comes from a total energy */
#define RKLC_MOMENTUM2 6
#define RKLC_MOMENTUM3 7
#define RKLC_B1 8 /* at cell centres; an unbound component is zero */
#define RKLC_B2 9
#define RKLC_B3 10
#define RKLC_B1_FACE 11 /* on faces, from the first cell's low face; centres take precedence */
#define RKLC_B2_FACE 12
#define RKLC_B3_FACE 13

/* Optional fields, at cell centres. Each is held fixed through an advance. */
#define RKLC_MEAN_MASS 14       /* mu: T = temperature_scale mu p / rho */
#define RKLC_GAS_TEMPERATURE 15 /* T from the host's equation of state; needs the heat capacity */
#define RKLC_HEAT_CAPACITY 16   /* d(internal energy per volume) / dT; needs the temperature */
#define RKLC_KAPPA_FACTOR 17    /* multiplies both conductivities */
#define RKLC_PHI_FACTOR 18      /* multiplies the saturated flux */
#define RKLC_BACKGROUND_B1 19   /* added to B for its direction; not part of a total energy */
#define RKLC_BACKGROUND_B2 20
#define RKLC_BACKGROUND_B3 21
#define RKLC_CELL_KIND 22 /* one of the kinds below, as a double or a float */

/* Other forms of the state. */
#define RKLC_SPECIFIC_TOTAL_ENERGY 23 /* RKLC_TOTAL_ENERGY over the density */
#define RKLC_VELOCITY1 24             /* in place of the momenta, with either total energy */
#define RKLC_VELOCITY2 25
#define RKLC_VELOCITY3 26

/* In place of a gas: an energy per volume that diffuses itself, as that of cosmic rays does. It is
 * T, and kappa is its diffusivity. It may be 0, needs no density, and does not saturate. */
#define RKLC_DIFFUSING_ENERGY 27

/* Kinds of cell. Only the energy of gas is written. */
#define RKLC_CELL_GAS 0
#define RKLC_CELL_HELD 1       /* conducts, but keeps its temperature */
#define RKLC_CELL_INSULATING 2 /* no heat crosses its faces, and its other values are not used */

/* Where rklc_get_heat_flux gives its values. */
#define RKLC_AT_CENTRES 0
#define RKLC_AT_FACES 1

/* Tasks for rklc_begin. */
#define RKLC_TASK_DT 0        /* as rklc_compute_dt; the result is the statistic dt_p */
#define RKLC_TASK_ADVANCE 1   /* as rklc_advance */
#define RKLC_TASK_HEAT_FLUX 2 /* as rklc_compute_heat_flux */

/* Requests from rklc_next. */
#define RKLC_REQUEST_DONE 0 /* the task has ended */
#define RKLC_REQUEST_HALO 1 /* fill one scalar's halo on the neighbour sides of one axis */
#define RKLC_REQUEST_MAX 2  /* replace each number by its maximum over all blocks */
#define RKLC_REQUEST_SUM 3  /* ... by its sum; they are whole, so any order gives the same bits */

/* No reduction holds more numbers than this. */
#define RKLC_MAX_REDUCTION 512

/* ---- Core ----------------------------------------------------------------------------- */

typedef struct rklc_solver rklc_solver;

/* Makes a solver for one block of cells[0] x ... x cells[ndim - 1] cells. Each faces array
 * holds cells[d] + 1 increasing coordinates and is copied; pass NULL for an unused axis. */
RKLC_API int rklc_create(int geometry, int ndim, const int cells[3], const double *x1_faces,
                         const double *x2_faces, const double *x3_faces, rklc_solver **out);

/* Frees a solver. NULL is allowed. */
RKLC_API void rklc_destroy(rklc_solver *s);

/* Both conductivities are multiplied by T^exponent: 0 is constant, 2.5 is Spitzer's law.
 * With no magnetic field bound, and in regions where B = 0, kappa_par acts in all directions. */
RKLC_API int rklc_set_conductivity(rklc_solver *s, double kappa_par, double kappa_perp,
                                   double exponent);

RKLC_API int rklc_set_boundary(rklc_solver *s, int axis, int side, int kind);

/* Sets an option from text; a numeric option may be given as text too. */
RKLC_API int rklc_set_option(rklc_solver *s, const char *name, const char *value);
RKLC_API int rklc_set_real(rklc_solver *s, const char *name, double value);

/* Borrows a host array until it is bound again or unbound: cell (i, j, k) is
 * first_interior[i * stride[0] + j * stride[1] + k * stride[2]]. Ghost cells are never read.
 * Only energies are written, and they must share no element with another field or block. */
RKLC_API int rklc_bind(rklc_solver *s, int field, double *first_interior,
                       const ptrdiff_t stride[3]);

/* The longest stable forward-Euler step, over all blocks; DBL_MAX if nothing conducts.
 * rklc_advance does not need this call. */
RKLC_API int rklc_compute_dt(rklc_solver *s, double *dt_p);

/* Conducts heat from time to time + tau, and adds the change to the energy field. */
RKLC_API int rklc_advance(rklc_solver *s, double time, double tau);

/* A statistic of the last advance, by name. */
RKLC_API int rklc_get_stat(const rklc_solver *s, const char *name, double *value);

/* The text of this thread's last error; valid until its next failing call. */
RKLC_API const char *rklc_last_error(void);

/* ---- More ways to bind and to set the physics ----------------------------------------- */

/* rklc_bind for a single-precision array. The library still computes in double precision. */
RKLC_API int rklc_bind_float(rklc_solver *s, int field, float *first_interior,
                             const ptrdiff_t stride[3]);
RKLC_API int rklc_unbind(rklc_solver *s, int field);

/* Sets kappa_par = fraction * 5.6e-7 T^2.5 erg/(s cm K) and kappa_perp = 0 in the host's units,
 * and temperature_scale so that T is in kelvin. The units are one code unit of density, length
 * and velocity in g/cm^3, cm and cm/s; mu is the mean particle mass in atomic mass units.
 * Spitzer's coefficient is 1.84e-5 / ln(Lambda), so 5.6e-7 is for a Coulomb logarithm of 33, as in
 * hot interstellar gas. For another, multiply fraction by 32.9 / ln(Lambda): by 1.64 in the solar
 * corona, where ln(Lambda) is about 20. */
RKLC_API int rklc_set_spitzer(rklc_solver *s, double density_unit, double length_unit,
                              double velocity_unit, double mu, double fraction);

/* Fills both conductivities for the interior cells (0 .. count - 1, j, k) from their current
 * temperatures. Called at every stage, on the calling thread. Returns 0 on success. */
typedef int (*rklc_conductivity_fn)(void *context, int j, int k, int count,
                                    const double *temperature, double *kappa_par,
                                    double *kappa_perp);

/* Replaces the power law by a callback, until rklc_set_conductivity or rklc_set_spitzer. */
RKLC_API int rklc_set_conductivity_callback(rklc_solver *s, rklc_conductivity_fn conductivity,
                                            void *context);

/* Gives the temperature at the point x on a boundary, at a stage's time. Returns 0 on success. */
typedef int (*rklc_temperature_fn)(void *context, double time, const double x[3],
                                   double *temperature);

/* Each makes the side an RKLC_TEMPERATURE boundary: constant, or from a callback. */
RKLC_API int rklc_set_boundary_temperature(rklc_solver *s, int axis, int side, double temperature);
RKLC_API int rklc_set_boundary_callback(rklc_solver *s, int axis, int side,
                                        rklc_temperature_fn temperature, void *context);

/* Gives the heat flux into the domain, in energy per area and time, at the point x on a boundary
 * and at a stage's time. Returns 0 on success. */
typedef int (*rklc_flux_fn)(void *context, double time, const double x[3], double *flux);

/* Each makes the side an RKLC_FLUX boundary: constant, or from a callback. A positive flux heats
 * the gas, on either side, and a negative one cools it. */
RKLC_API int rklc_set_boundary_flux(rklc_solver *s, int axis, int side, double flux);
RKLC_API int rklc_set_boundary_flux_callback(rklc_solver *s, int axis, int side, rklc_flux_fn flux,
                                             void *context);

/* Lets a callback say why it is about to fail; the text goes into rklc_last_error(). */
RKLC_API void rklc_set_error(const char *text);

/* ---- Outputs -------------------------------------------------------------------------- */

/* Evaluates the heat flux of the bound state, for rklc_get_heat_flux. */
RKLC_API int rklc_compute_heat_flux(rklc_solver *s, double time);

/* Copies out the component along an axis, in energy per area and time. At faces there is one
 * more value along that axis. The last task must have been rklc_compute_heat_flux. */
RKLC_API int rklc_get_heat_flux(const rklc_solver *s, int axis, int location, double *first,
                                const ptrdiff_t stride[3]);

/* Copies out the energy per area that crossed each face of an axis, towards higher coordinates,
 * in the last advance: the time-integrated flux. Needs face_energy = on. */
RKLC_API int rklc_get_face_energy(const rklc_solver *s, int axis, double *first,
                                  const ptrdiff_t stride[3]);

/* ---- A mesh: many blocks, on any levels and ranks ------------------------------------- */

typedef struct rklc_mesh rklc_mesh;

/* Makes an empty mesh. root_cells is the whole grid at level 0, and each level halves the cells on
 * every used axis. An axis wraps round where periodic is not 0. */
RKLC_API int rklc_mesh_create(int ndim, const ptrdiff_t root_cells[3], const int periodic[3],
                              rklc_mesh **out);

/* Frees a mesh, but not its blocks. NULL is allowed. */
RKLC_API void rklc_mesh_destroy(rklc_mesh *m);

/* Borrows a solver as a leaf block, until it is removed or destroyed. first_cell counts at the
 * block's level. By the next collective call the blocks must tile the grid, and those that touch
 * may differ by one level. The mesh overrides the boundary of each side that has a neighbour. */
RKLC_API int rklc_mesh_add(rklc_mesh *m, rklc_solver *block, int level,
                           const ptrdiff_t first_cell[3]);
RKLC_API int rklc_mesh_remove(rklc_mesh *m, rklc_solver *block);

/* As rklc_mesh_add, but properly nested blocks of the next level may lie over it. A covered cell
 * takes no part, and its energy gains the mean of what the cells over it gained. */
RKLC_API int rklc_mesh_add_patch(rklc_mesh *m, rklc_solver *patch, int level,
                                 const ptrdiff_t first_cell[3]);

/* Makes a shearing box: across the periodic first axis, the point (high side, y) is joined to
 * (low side, y + offset), until this is called again. All ranks must give the same offset. */
RKLC_API int rklc_mesh_set_shear(rklc_mesh *m, double offset);

/* As the calls of a solver, on all blocks at once; collective after rklc_mpi_attach_mesh. Read the
 * heat flux from each block, with rklc_get_heat_flux. */
RKLC_API int rklc_mesh_compute_dt(rklc_mesh *m, double *dt_p);
RKLC_API int rklc_mesh_advance(rklc_mesh *m, double time, double tau);
RKLC_API int rklc_mesh_compute_heat_flux(rklc_mesh *m, double time);

/* A statistic of the mesh's last advance, by name. */
RKLC_API int rklc_mesh_get_stat(const rklc_mesh *m, const char *name, double *value);

/* ---- One block a process: callbacks serve the requests -------------------------------- */

/* Sends count numbers to each neighbour along an axis and receives as many from each. What a
 * block sends high, its neighbour receives low. Both pointers of a side are NULL unless that side
 * is an RKLC_NEIGHBOUR boundary. Returns 0 on success. */
typedef int (*rklc_halo_fn)(void *context, int axis, int count, const double *send_low,
                            const double *send_high, double *receive_low, double *receive_high);

/* Reduces values in place over all blocks; operation is RKLC_REQUEST_MAX or RKLC_REQUEST_SUM. */
typedef int (*rklc_reduce_fn)(void *context, int operation, int count, double *values);

/* Frees a context when it is replaced or its solver is destroyed. */
typedef void (*rklc_release_fn)(void *context);

/* Makes rklc_compute_dt, rklc_advance and rklc_compute_heat_flux collective. release may be NULL;
 * with all three NULL the solver stands alone again. */
RKLC_API int rklc_set_communication(rklc_solver *s, rklc_halo_fn halo, rklc_reduce_fn reduce,
                                    rklc_release_fn release, void *context);

/* ---- Many blocks a process: the host pulls the requests ------------------------------- */

/* Starts a task, abandoning any unfinished one. Then, round by round, call rklc_next on every
 * block and serve the request, which is the same on all of them, until it is RKLC_REQUEST_DONE.
 * An error in one block's data or set-up is returned by rklc_next on all blocks in one round. */
RKLC_API int rklc_begin(rklc_solver *s, int task, double time, double tau);
RKLC_API int rklc_next(rklc_solver *s, int *request);

/* The pending request's size. A halo layer is packed with the first axis fastest; shape[axis] is
 * 1, and every other used axis has cells + 2 entries, from cell -1. For a reduction, axis is -1
 * and shape is (count, 1, 1). */
RKLC_API int rklc_get_request_shape(const rklc_solver *s, int *axis, int shape[3]);

/* Read the outermost interior layer on a side, and write the halo layer beyond it. */
RKLC_API int rklc_read_halo(const rklc_solver *s, int side, double *layer);
RKLC_API int rklc_write_halo(rklc_solver *s, int side, const double *layer);

/* Fills the halo on a side straight from a neighbour with the same layer shape. */
RKLC_API int rklc_copy_halo(rklc_solver *s, int side, const rklc_solver *neighbour);

/* Read this block's numbers, and write back the result over all blocks. */
RKLC_API int rklc_read_reduction(const rklc_solver *s, double *values);
RKLC_API int rklc_write_reduction(rklc_solver *s, const double *values);

/* Serves the pending reduction among these blocks. With more processes, then read the partial
 * result from any one block, reduce it across processes and write it to every block. */
RKLC_API int rklc_reduce_blocks(rklc_solver *const *blocks, int count);

/* ---- Asking the library --------------------------------------------------------------- */

/* The value of a numeric option. */
RKLC_API int rklc_get_real(const rklc_solver *s, const char *name, double *value);

/* Describe the option or statistic with this index, counting from 0; past the last they return
 * RKLC_ERROR_ARGUMENT. The strings are static, and any output may be NULL. */
RKLC_API int rklc_describe_option(int index, const char **name, const char **default_value,
                                  const char **valid_values, const char **help);
RKLC_API int rklc_describe_stat(int index, const char **name, const char **help);

/* "major.minor.patch", and the instruction set chosen for this machine, such as "AVX2". */
RKLC_API const char *rklc_version(void);
RKLC_API const char *rklc_instruction_set(void);

#ifdef __cplusplus
}
#endif

#endif
