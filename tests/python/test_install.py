"""Each way of installing gives a package that imports and conducts, with no network."""
import os
import pathlib
import re
import shutil
import subprocess
import sys
import tarfile
import tempfile
import unittest
import venv

import numpy

HERE = pathlib.Path(__file__).resolve().parent
SOURCE = HERE.parents[1]
CONDUCT = """
import pathlib, sys
sys.path += sys.argv[1:]
import cosine, rklcond
s, p = cosine.solver((8,)), cosine.start((8,))
s.bind(density=cosine.DENSITY, pressure=p)
s.advance(0, cosine.TAU)
cosine.assert_decayed(p)
package = pathlib.Path(rklcond.__file__).parent
assert (package / "py.typed").exists()
print((package / "librklcond.so").resolve())
"""


class InEnvironment(unittest.TestCase):
    def setUp(self):
        self.folder = pathlib.Path(tempfile.mkdtemp()).resolve()
        self.addCleanup(shutil.rmtree, self.folder)
        self.environment = {name: value for name, value in os.environ.items()
                            if not name.startswith(("PYTHON", "GIT_", "PIP_", "DESTDIR"))}

    def run_here(self, *command):
        done = subprocess.run(command, cwd=self.folder, env=self.environment, text=True,
                              stdout=subprocess.PIPE, stderr=subprocess.STDOUT)
        self.assertEqual(done.returncode, 0, done.stdout)
        return done.stdout

    def assert_conducts(self, prefix):
        """The virtual environment is bare, so it borrows this Python's NumPy."""
        library = self.run_here(prefix / "bin/python3", "-B", "-c", CONDUCT, HERE,
                                pathlib.Path(numpy.__file__).parents[1])
        self.assertTrue(library.startswith(str(prefix)), library)


class CMakeInstall(InEnvironment):
    def test_into_a_virtual_environment_that_is_then_moved(self):
        venv.create(self.folder / "first", symlinks=True)
        for _ in range(2):
            self.run_here(os.environ["CMAKE"], "--install", os.environ["BUILD"],
                          "--prefix", "first")
        self.assert_conducts((self.folder / "first").rename(self.folder / "moved"))

    def test_the_folder_is_one_that_python_searches(self):
        self.environment["PYTHONUSERBASE"] = str(self.folder)
        script = SOURCE / "capi/python/site_folder.py"
        searched = self.run_here(sys.executable, "-c", "import site; "
                                 "print(*site.getsitepackages(), site.getusersitepackages())")
        for prefix in sys.prefix, self.folder:
            answer = self.run_here(sys.executable, script, prefix).strip()
            self.assertIn(f"{prefix}/{answer}", searched.split())


class SourceArchive(InEnvironment):
    def test_it_stands_alone(self):
        """Compiling it is left to the test of pip, which builds the same files."""
        backend = "import sys; sys.path[0] = sys.argv[1]; import wheel_backend as b; "
        name = self.run_here(sys.executable, "-B", "-c", backend + "print(b.build_sdist('.'))",
                             SOURCE / "capi/python").strip()
        with tarfile.open(self.folder / name) as archive:
            archive.extractall(self.folder)
        top = self.folder / name.removesuffix(".tar.gz")
        path = re.search(r'backend-path = \["(.*)"\]', (top / "pyproject.toml").read_text())[1]
        info = self.run_here(sys.executable, "-B", "-c", backend
                             + "print(b.prepare_metadata_for_build_wheel('.'))", top / path).strip()
        self.assertEqual(info, f"{top.name}.dist-info")
        self.assertEqual((top / "PKG-INFO").read_text(),
                         (self.folder / info / "METADATA").read_text())
        off = ("RKLCOND_MPI", "RKLCOND_FORTRAN", "RKLCOND_HOST", "RKLCOND_INSTALL", "BUILD_TESTING")
        self.run_here(os.environ["CMAKE"], "-S", top, "-B", "build", *(f"-D{n}=OFF" for n in off))


class Pip(InEnvironment):
    def test_from_a_git_url_with_build_isolation(self):
        origin, prefix = self.folder / "origin", self.folder / "venv"
        for part in "cmake", "module", "capi":
            shutil.copytree(SOURCE / part, origin / part)
        shutil.copy(SOURCE / "CMakeLists.txt", origin)
        git = ("git", "-C", origin, "-c", "user.name=test", "-c", "user.email=test@example.invalid",
               "-c", "commit.gpgsign=false")
        self.run_here(*git, "init", "-q")
        self.run_here(*git, "add", ".")
        self.run_here(*git, "commit", "-q", "--no-verify", "-m", "source")

        venv.create(prefix, symlinks=True, with_pip=True)
        # Only to keep this test quick.
        self.environment["CMAKE_ARGS"] = ("-DCMAKE_BUILD_TYPE=None -DCMAKE_UNITY_BUILD=ON "
                                          "-DRKLCOND_ONE_INSTRUCTION_SET=ON")
        pip = (prefix / "bin/pip", "--no-cache-dir", "--disable-pip-version-check")
        self.run_here(*pip, "install", "--no-index", "--no-deps",
                      f"git+{origin.as_uri()}#subdirectory=capi/python")
        shutil.rmtree(origin)
        self.assert_conducts(prefix)
        self.run_here(*pip, "uninstall", "--yes", "rklcond")
        self.assertEqual(list(prefix.rglob("*rklcond*")), [])


if __name__ == "__main__":
    unittest.main()
