"""The build backend for pip: builds the package with CMake, and packs it as a wheel."""

import base64
import hashlib
import os
import re
import subprocess
import sys
import sysconfig
import tempfile
import zipfile
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
PYTHON = f"cp{sys.version_info.major}{sys.version_info.minor}"
TAG = f"{PYTHON}-{PYTHON}{sys.abiflags}-{re.sub(r'[-.]', '_', sysconfig.get_platform())}"


class UnsupportedOperation(Exception):
    pass


def _build(folder: Path) -> None:
    options = ["-DCOPPICE_PYTHON=ON", "-DCOPPICE_TESTS=OFF", f"-DPython3_EXECUTABLE={sys.executable}"]
    jobs = os.environ.get("CMAKE_BUILD_PARALLEL_LEVEL") or str(os.cpu_count() or 1)
    subprocess.run(["cmake", "-S", ROOT, "-B", folder, *options], check=True)
    subprocess.run(["cmake", "--build", folder, "--target", "coppice_python", "--parallel", jobs], check=True)


def _record(name: str, content: bytes) -> str:
    digest = base64.urlsafe_b64encode(hashlib.sha256(content).digest()).decode().rstrip("=")
    return f"{name},sha256={digest},{len(content)}\n"


def pack(package: Path, destination: Path) -> str:
    """Makes a wheel of a package that has been built, and gives its name."""
    ((version, summary),) = re.findall(
        r'project\(coppice VERSION (\S+) DESCRIPTION "(.*?)"', (ROOT / "CMakeLists.txt").read_text()
    )
    info = f"coppice-{version}.dist-info"
    files = {f"coppice/{path.name}": path.read_bytes() for path in sorted(package.glob("*.*"))}
    files[f"{info}/METADATA"] = (
        f"Metadata-Version: 2.1\nName: coppice\nVersion: {version}\nSummary: {summary}\n"
        "Requires-Python: >=3.10\nClassifier: Typing :: Typed\n"
    ).encode()
    files[f"{info}/WHEEL"] = (
        f"Wheel-Version: 1.0\nGenerator: coppice\nRoot-Is-Purelib: false\nTag: {TAG}\n"
    ).encode()
    files[f"{info}/RECORD"] = (
        "".join(_record(*file) for file in files.items()) + f"{info}/RECORD,,\n"
    ).encode()
    name = f"coppice-{version}-{TAG}.whl"
    with zipfile.ZipFile(destination / name, "w") as wheel:
        for path, content in files.items():
            entry = zipfile.ZipInfo(path)
            entry.external_attr = 0o100644 << 16
            wheel.writestr(entry, content, zipfile.ZIP_DEFLATED)
    return name


def build_wheel(
    wheel_directory: str, config_settings: object = None, metadata_directory: object = None
) -> str:
    with tempfile.TemporaryDirectory() as folder:
        _build(Path(folder))
        return pack(Path(folder) / "python" / "coppice", Path(wheel_directory))


def build_sdist(sdist_directory: str, config_settings: object = None) -> str:
    raise UnsupportedOperation("the package needs the whole checkout; build a wheel, or install from git")
