"""Builds the site, and puts it in place only when the whole build has succeeded."""

import re
import shutil
from pathlib import Path

from vitalrates.display import target
from vitalrates.publish import sources
from vitalrates.publish.jupyter_book import Report, built

_SITE_MARK = "_static/vitalrates.css"
_LISTING = "_static/built-files.txt"


def build_site(
    folder: Path,
    report: Report,
    root: Path | None = None,
    cache: Path | None = None,
    address: str | None = None,
) -> None:
    """Build the site in `folder`, which is new, empty, or holds an earlier build."""
    if folder.exists() and not folder.is_dir():
        raise ValueError(f"{folder} is a file; name a folder for the site")
    if folder.exists() and any(folder.iterdir()) and not (folder / _SITE_MARK).exists():
        raise ValueError(f"{folder} holds other files; name a new or empty folder for the site")
    root = root or sources.book_root()
    with built(root, target.SITE, report, cache, address) as site:
        if (shortfalls := site.parent / ".doctrees" / "shortfalls.txt").exists():
            report(shortfalls.read_text(encoding="utf-8").rstrip())
        _replace_site(folder, site)


def _replace_site(folder: Path, site: Path) -> None:
    """Remove what the last build wrote and this one did not. Other files are the user's."""

    def files(top: Path) -> set[str]:
        return {path.relative_to(top).as_posix() for path in top.rglob("*") if path.is_file()}

    new, listing = files(site), folder / _LISTING
    old = listing.read_text("utf-8", "replace").splitlines() if listing.exists() else []
    for name in files(folder) - new:
        # The first release listed nothing, but its figures can be told by their names.
        if name in old or re.fullmatch(r"_images/[0-9a-f]{40}\.svg", name):
            (folder / name).unlink()
    (site / _LISTING).write_text("\n".join(sorted(new)), encoding="utf-8")
    shutil.copytree(site, folder, dirs_exist_ok=True)
