"""A new declaration reaches both Fortrans by itself, or is refused by name.

usage: test_generator.py CMAKE C_COMPILER FORTRAN_COMPILER LIBRKLCOND
"""
import pathlib
import shutil
import subprocess
import sys
import tempfile
import unittest

CMAKE, CC, FC, LIBRARY = sys.argv[1:]
CAPI = pathlib.Path(__file__).resolve().parents[2] / "capi"

DECLARATIONS = """
#define RKLC_ANSWER 42 /* a comment; with [brackets */
typedef struct rklc_thing rklc_thing;
typedef int (*rklc_scale_fn)(void *context, int count, double *values);
RKLC_API int rklc_thing_create(const ptrdiff_t size[3], const int sign[3],
                               rklc_thing **out);
RKLC_API void rklc_thing_destroy(rklc_thing *t);
RKLC_API int rklc_thing_fill(const rklc_thing *t, const char *word, rklc_scale_fn scale,
                             void *context, double values[], int *letters);
"""
DEFINITIONS = """
#include <stdlib.h>
#include <string.h>
#include "rklcond.h"
struct rklc_thing { double size[3]; };
int rklc_thing_create(const ptrdiff_t size[3], const int sign[3], rklc_thing **out) {
  *out = malloc(sizeof **out);
  for (int d = 0; d < 3; ++d) (*out)->size[d] = sign[d] * size[d];
  return 0;
}
void rklc_thing_destroy(rklc_thing *t) { free(t); }
int rklc_thing_fill(const rklc_thing *t, const char *word, rklc_scale_fn scale, void *context,
                    double values[], int *letters) {
  const int status = scale(context, 3, values);
  for (int d = 0; d < 3; ++d) values[d] *= t->size[d];
  *letters = strlen(word);
  return status;
}
"""
HOST = """
module filling
  use, intrinsic :: iso_c_binding
contains
  integer(c_int) function tens(context, count, values) bind(c)
    type(c_ptr), value :: context
    integer(c_int), value :: count
    real(c_double), intent(out) :: values(count)
    values = [(10 * i, i = 1, count)]
    tens = 0
  end function
end module
program host
  use rklcond
  use filling
  type(rklc_thing) :: t
  double precision :: values(3)
  i = rklc_thing_create(t, [1_c_int64_t, 2_c_int64_t, 5000000000_c_int64_t], [1, -1, 1])
  i = rklc_thing_fill(t, 'four  ', tens, values=values, letters=n)
  call rklc_thing_destroy(t)
  print *, RKLC_ANSWER, n, int(values, c_int64_t), c_associated(rklc_handle(t))
  call legacy()
end program
"""
# flang refuses the module and rklcond.inc in one file.
LEGACY = """
subroutine legacy()
  include 'rklcond.inc'
  integer*8 t
  integer, external :: hundreds
  double precision values(3)
  i = rklc_thing_create([1, 2, 3], [1, -1, 1], t)
  i = rklc_thing_fill(t, 'three ', hundreds, values, n)
  call rklc_thing_destroy(t)
  print *, RKLC_ANSWER, n, int(values), t
end
integer function hundreds(n, values)
  double precision values(n)
  values = [(100 * i, i = 1, n)]
  hundreds = 0
end
"""


class Generator(unittest.TestCase):
    def setUp(self):
        self.folder = pathlib.Path(tempfile.mkdtemp())
        self.addCleanup(shutil.rmtree, self.folder)

    def run_here(self, *command, check=True):
        done = subprocess.run(command, cwd=self.folder, capture_output=True, text=True)
        self.assertEqual(done.returncode == 0, check, done.stderr)
        return " ".join((done.stdout if check else done.stderr).split())

    def generate(self, declarations, check=True):
        shutil.copytree(CAPI / "include", self.folder, dirs_exist_ok=True)
        with open(self.folder / "rklcond.h", "a") as header:
            header.write(f"#ifndef ADDED\n#define ADDED\n{declarations}\n#endif\n")
        (self.folder / "run.cmake").write_text(
            "cmake_minimum_required(VERSION 3.18)\n"
            f'include("{CAPI}/generator/Generate.cmake")\n'
            f'rklcond_generate_bindings("{self.folder}" "{self.folder}")\n')
        return self.run_here(CMAKE, "-P", "run.cmake", check=check)

    def test_new_declarations_work_from_both_fortrans(self):
        self.generate(DECLARATIONS)
        (self.folder / "thing.c").write_text(DEFINITIONS)
        (self.folder / "host.f90").write_text(HOST)
        (self.folder / "legacy.f90").write_text(LEGACY)
        self.run_here(CC, "-c", "-I.", "thing.c", CAPI / "fortran/f77.c")
        self.run_here(FC, "rklcond.f90", "host.f90", "legacy.f90", "thing.o", "f77.o", LIBRARY,
                      f"-Wl,-rpath,{pathlib.Path(LIBRARY).parent}", "-o", "host")
        self.assertEqual(self.run_here("./host"), "42 4 10 -40 150000000000 F 42 5 100 -400 900 0")

    def test_what_fits_no_rule_is_refused_by_name(self):
        for declaration, words in (
            ("RKLC_API int rklc_new(long n);", ["rklc_new", "'long n'", "c_only_calls"]),
            ("RKLC_API int rklc_new(void *buffer);", ["rklc_new", "'void *buffer'"]),
            ("RKLC_API int rklc_new(const int *ranks);", ["rklc_new", "'const int *ranks'"]),
            ("RKLC_API int rklc_new(int (*f)(int, int));", ["rklc_new", "no rule"]),
            ("RKLC_API int rklc_new(double *a, const ptrdiff_t stride[3]);", ["'double *a'"]),
            ("RKLC_API double rklc_new(void);", ["rklc_new", "returns 'double'"]),
            ("int rklc_new(void);", ["rklc_new", "RKLC_API"]),
            ("#define RKLC_NEW (1 << 3)", ["RKLC_NEW", "plain decimal integer"]),
            ("enum { RKLC_NEW = 1 };", ["RKLC_NEW", "#define"]),
        ):
            with self.subTest(declaration):
                message = self.generate(declaration, check=False)
                for word in words:
                    self.assertIn(word, message)


if __name__ == "__main__":
    unittest.main(argv=sys.argv[:1])
