"""Writes the chapters into a reader's folder."""

from pathlib import Path

from vitalrates.publish import sources
from vitalrates.publish.address import checked_address
from vitalrates.publish.handouts import notebooks, wheel


def write_notebooks(folder: Path, *, student: bool, address: str | None = None) -> list[Path]:
    """Write every chapter, and return the files left alone because someone has changed them."""
    if folder.exists() and not folder.is_dir():
        raise ValueError(f"{folder} is a file; name a folder for the notebooks")
    root = sources.book_root()
    if folder.resolve() == (root / "chapters").resolve():
        raise ValueError(f"{folder} holds the book's own sources; name another folder")
    address = checked_address(address)
    wanted = notebooks.files(root, address, student=student) | {wheel.NAME: wheel.packed(root)}
    untouched = notebooks.files(root, address, student=not student)
    folder.mkdir(parents=True, exist_ok=True)
    kept = []
    for name, content in wanted.items():
        path = folder / name
        if path.is_symlink() or path.is_dir():
            kept.append(path)
        elif not path.exists() or path.read_bytes() == untouched.get(name):
            path.write_bytes(content)
        elif path.read_bytes() != content:
            kept.append(path)
    return kept
