"""Gets Pyodide, which is Python for a browser, and has it compile SymPy. Gets Z3 for it."""

import gzip
import io
import tarfile
import zipfile
from pathlib import Path

import mpmath
import sympy

from vitalrates.publish import registries, sources
from vitalrates.publish.handouts import wheel

VERSION = "314.0.7"
SHA256 = "66b7949e5a0cba2250b586d7e368bf12fb482800748d182c4618254b685ffaa0"
Z3_VERSION = "5.3.3.0"
Z3_SHA256 = "9381d9516345f53b21a8f4df243c5d608e9625aac658c3fb3975457bad260f60"
_PLATFORM = ["--python-version=3.14", "--platform=pyemscripten_2026_0_wasm32"]
_LIBRARY = "python_stdlib.zip"
_FILES = ("pyodide.mjs", "pyodide.asm.mjs", "pyodide.asm.wasm", "pyodide-lock.json", _LIBRARY)
# A server may compress nothing, refuse an ending that it does not know, or have the browser unpack
# a ".gz". So these are gzipped here, named ".bin", and unpacked by ``worker.js``.
_GZIPPED = {
    "pyodide-loader.bin": "pyodide.mjs",
    "pyodide-module.bin": "pyodide.asm.mjs",
    "pyodide-wasm.bin": "pyodide.asm.wasm",
    "pyodide-lock.bin": "pyodide-lock.json",
    "python-start.bin": "start.zip",
}
_COMPILER = Path(__file__).with_name("precompile.mjs")


def runtime() -> dict[str, bytes]:
    """Return what a browser needs to import SymPy, or raise ``registries.Unavailable``."""
    recipe = _COMPILER.read_text(encoding="utf-8")
    causes = f"{SHA256} {sympy.__version__} {mpmath.__version__} {_GZIPPED} {recipe}"
    with zipfile.ZipFile(io.BytesIO(registries.cached("pyodide", causes, _make))) as files:
        return {name: files.read(name) for name in files.namelist()}


def z3() -> bytes:
    """Return a zip of Z3's package for this Pyodide, or raise ``registries.Unavailable``."""
    return registries.cached("z3", Z3_SHA256, _make_z3)


def _make_z3(work: Path) -> bytes:
    registries.pip(work, "download", "--no-deps", *_PLATFORM, f"z3-solver=={Z3_VERSION}")
    with zipfile.ZipFile(_checked(next(work.glob("*.whl")), Z3_SHA256)) as files:
        # The wheel also holds C headers, and the library a second time under another name.
        wanted = (name for name in files.namelist() if name.endswith((".py", "/libz3.so")))
        return wheel.zipped({name: files.read(name) for name in wanted})


def _checked(package: Path, wanted: str) -> Path:
    if (found := sources.checksum(package.read_bytes())) != wanted:
        raise registries.Unavailable(f"The checksum of {package.name} is {found}, not {wanted}.")
    return package


def _make(work: Path) -> bytes:
    registries.npm(work, "pack", f"pyodide@{VERSION}")
    with tarfile.open(_checked(work / f"pyodide-{VERSION}.tgz", SHA256)) as tar:
        for name in _FILES:
            (work / name).write_bytes(tar.extractfile(f"package/{name}").read())  # type: ignore[union-attr]
    with zipfile.ZipFile(work / _LIBRARY, "a") as library:
        for top in (Path(sympy.__path__[0]), Path(mpmath.__path__[0])):
            for path in sorted(top.rglob("*.py")):
                if not {"tests", "benchmarks"} & {*path.relative_to(top).parts}:
                    library.writestr(path.relative_to(top.parent).as_posix(), path.read_bytes())
    registries.node(work, _COMPILER)
    archive = io.BytesIO()
    with zipfile.ZipFile(archive, "w") as files:
        for name, source in _GZIPPED.items():
            files.writestr(name, gzip.compress((work / source).read_bytes(), mtime=0))
        files.writestr("python-rest.bin", (work / "rest.zip.zst").read_bytes())
    return archive.getvalue()
