"""Packs the running library as a wheel, with no build tool and no network."""

import base64
import hashlib
import io
import tomllib
import zipfile
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from vitalrates import __version__
from vitalrates.publish import sources

NAME = f"vitalrates-{__version__}-py3-none-any.whl"
_INFO = f"vitalrates-{__version__}.dist-info"
_FORMAT = "Wheel-Version: 1.0\nGenerator: vitalrates\nRoot-Is-Purelib: true\nTag: py3-none-any\n"


def project() -> dict[str, Any]:
    """Return the ``[project]`` table of ``pyproject.toml``."""
    return tomllib.loads((sources.book_root() / "pyproject.toml").read_text("utf-8"))["project"]


def packed(root: Path) -> bytes:
    """Return the wheel, with the book at `root` inside it."""
    files = {}
    for path in sources.PACKAGE.rglob("*"):
        name = f"vitalrates/{path.relative_to(sources.PACKAGE).as_posix()}"
        if path.is_file() and not any(p in name for p in ("/.", "/__pycache__/", "rates/book/")):
            files[name] = path.read_bytes()
    # Only the pages: an author's own data may lie beside them, and the wheel is published.
    for path in [*sources.pages(root), root / "_toc.yml", root / "_config.yml"]:
        files[f"vitalrates/book/{path.relative_to(root).as_posix()}"] = path.read_bytes()
    files["vitalrates/book/pyproject.toml"] = (sources.book_root() / "pyproject.toml").read_bytes()
    files = dict(sorted(files.items()))
    files |= {f"{_INFO}/{name}": text.encode() for name, text in _description().items()}
    record = [f"{name},sha256={_digest(content)},{len(content)}" for name, content in files.items()]
    files[f"{_INFO}/RECORD"] = "\n".join([*record, f"{_INFO}/RECORD,,\n"]).encode()
    return zipped(files)


def zipped(files: Mapping[str, bytes]) -> bytes:
    """Return a zip with no dates in it, so that the same files always give the same bytes."""
    archive = io.BytesIO()
    with zipfile.ZipFile(archive, "w") as writer:
        for name, content in files.items():
            entry = zipfile.ZipInfo(name)
            entry.create_system, entry.external_attr = 3, 0o100644 << 16
            writer.writestr(entry, content, zipfile.ZIP_DEFLATED)
    return archive.getvalue()


def _description() -> dict[str, str]:
    table = project()
    lines = [
        "Metadata-Version: 2.1",
        "Name: vitalrates",
        f"Version: {__version__}",
        f"Summary: {table['description']}",
        f"Requires-Python: {table['requires-python']}",
        *(f"Requires-Dist: {need}" for need in table["dependencies"]),
    ]
    for extra in table["optional-dependencies"]:
        lines.append(f"Provides-Extra: {extra}")
        for need, _, condition in (need.partition("; ") for need in requirements(extra)):
            only = f"({condition}) and " if condition else ""
            lines.append(f"Requires-Dist: {need}; {only}extra == '{extra}'")
    scripts = "".join(f"{name} = {call}\n" for name, call in table["scripts"].items())
    return {
        "METADATA": "\n".join(lines) + "\n",
        "WHEEL": _FORMAT,
        "entry_points.txt": f"[console_scripts]\n{scripts}",
    }


def requirements(extra: str) -> list[str]:
    """Return what an extra adds, without the package's own name, which is not ours on PyPI."""
    found = []
    for need in project()["optional-dependencies"][extra]:
        if need.startswith("vitalrates["):
            for inner in need.removeprefix("vitalrates[").rstrip("]").split(","):
                found += requirements(inner.strip())
        else:
            found.append(need)
    return found


def _digest(content: bytes) -> str:
    return base64.urlsafe_b64encode(hashlib.sha256(content).digest()).decode().rstrip("=")
