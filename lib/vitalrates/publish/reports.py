"""Writes a derivation's report, over nothing but an earlier report that nobody has changed."""

from pathlib import Path

from vitalrates.publish.sources import checksum


def require_room(path: Path) -> None:
    """Refuse a path that cannot take a report, before the work of making one."""
    if not path.parent.is_dir():
        raise ValueError(f"{path.parent} is not a folder")
    if path.exists():
        content = path.read_bytes() if path.is_file() else b""
        if content != _sealed(content.rpartition(b"<!--")[0]):
            raise ValueError(
                f"{path} exists, and is not a report as we wrote it; choose another name"
            )


def write(path: Path, report: str) -> None:
    require_room(path)
    path.write_bytes(_sealed(report.encode()))


def _sealed(content: bytes) -> bytes:
    return content + f"<!-- {checksum(content)} -->\n".encode()
