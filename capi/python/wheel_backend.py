"""Builds the source archive and the wheel (PEP 517), the latter by the project's own CMake build.

It uses the standard library alone, so that pip works on a machine with no network. The environment
variable CMAKE_ARGS adds to CMake's arguments.
"""
from __future__ import annotations

import base64
import hashlib
import io
import os
import pathlib
import re
import shlex
import subprocess
import sysconfig
import tarfile
import tempfile
import zipfile

ROOT = pathlib.Path(__file__).resolve().parents[2]
OLDEST_CMAKE = (3, 18)
METADATA = """\
Metadata-Version: 2.2
Name: rklcond
Version: {version}
Summary: Anisotropic, saturated thermal conduction with super-time-stepping
Requires-Python: >=3.9
Requires-Dist: numpy>=1.21
"""
WHEEL = """\
Wheel-Version: 1.0
Generator: rklcond
Root-Is-Purelib: false
Tag: {tag}
"""


def project_version() -> str:
    top = ROOT / "CMakeLists.txt"
    found = top.exists() and re.search(r"project\(rklcond VERSION (\S+)", top.read_text())
    if not found:
        raise RuntimeError("capi/python must be built inside a whole checkout of rklcond, which "
                           "needs pip 21.3 or later")
    return found[1]


def has_cmake() -> bool:
    try:
        answer = subprocess.run(["cmake", "--version"], capture_output=True, text=True).stdout
    except OSError:
        return False
    return tuple(map(int, re.findall(r"\d+", answer)[:2])) >= OLDEST_CMAKE


def build_package() -> dict[str, bytes]:
    """The package's files by name, with the library itself in place of the link to it."""
    off = ("RKLCOND_MPI", "RKLCOND_FORTRAN", "RKLCOND_HOST", "RKLCOND_INSTALL", "BUILD_TESTING")
    jobs = os.environ.get("CMAKE_BUILD_PARALLEL_LEVEL") or str(min(os.cpu_count() or 1, 8))
    with tempfile.TemporaryDirectory() as build:
        subprocess.run(["cmake", "-S", ROOT, "-B", build, *(f"-D{name}=OFF" for name in off),
                        *shlex.split(os.environ.get("CMAKE_ARGS", ""))], check=True)
        subprocess.run(["cmake", "--build", build, "--target", "rklcond_python",
                        "--parallel", jobs], check=True)
        return {f"rklcond/{path.name}": path.read_bytes()
                for path in sorted(pathlib.Path(build, "python/rklcond").iterdir())}


def record_line(name: str, content: bytes) -> str:
    digest = base64.urlsafe_b64encode(hashlib.sha256(content).digest()).rstrip(b"=").decode()
    return f"{name},sha256={digest},{len(content)}\n"


def get_requires_for_build_wheel(config_settings: object = None) -> list[str]:
    return [] if has_cmake() else ["cmake>={}.{}".format(*OLDEST_CMAKE)]


def prepare_metadata_for_build_wheel(metadata_directory: str,
                                     config_settings: object = None) -> str:
    """Lets pip find a missing dependency before the library is compiled."""
    version = project_version()
    folder = pathlib.Path(metadata_directory, f"rklcond-{version}.dist-info")
    folder.mkdir()
    (folder / "METADATA").write_text(METADATA.format(version=version))
    return folder.name


def build_wheel(wheel_directory: str, config_settings: object = None,
                metadata_directory: str | None = None) -> str:
    version = project_version()
    tag = "py3-none-" + re.sub(r"[-.]", "_", sysconfig.get_platform())
    info = f"rklcond-{version}.dist-info"
    files = build_package()
    files[f"{info}/METADATA"] = METADATA.format(version=version).encode()
    files[f"{info}/WHEEL"] = WHEEL.format(tag=tag).encode()
    record = "".join(record_line(*item) for item in files.items()) + f"{info}/RECORD,,\n"
    files[f"{info}/RECORD"] = record.encode()

    wheel_name = f"rklcond-{version}-{tag}.whl"
    with zipfile.ZipFile(pathlib.Path(wheel_directory, wheel_name), "w",
                         zipfile.ZIP_DEFLATED) as wheel:
        for name, content in files.items():
            wheel.writestr(name, content)
    return wheel_name


def build_sdist(sdist_directory: str, config_settings: object = None) -> str:
    """Packs the library's sources as they lie in a checkout, with a pyproject.toml on top."""
    version = project_version()
    top = f"rklcond-{version}"
    project = (ROOT / "capi/python/pyproject.toml").read_text()
    files = {"PKG-INFO": METADATA.format(version=version).encode(),
             "pyproject.toml": project.replace('["."]', '["capi/python"]').encode(),
             "CMakeLists.txt": (ROOT / "CMakeLists.txt").read_bytes()}
    for folder in "capi", "cmake", "module":
        for path in sorted((ROOT / folder).rglob("*")):
            name = path.relative_to(ROOT)
            if path.is_file() and not {"__pycache__", "dist"} & set(name.parts):
                files[name.as_posix()] = path.read_bytes()

    with tarfile.open(pathlib.Path(sdist_directory, f"{top}.tar.gz"), "w:gz") as archive:
        for member, content in files.items():
            entry = tarfile.TarInfo(f"{top}/{member}")
            entry.size, entry.mtime = len(content), int((ROOT / "CMakeLists.txt").stat().st_mtime)
            archive.addfile(entry, io.BytesIO(content))
    return f"{top}.tar.gz"
