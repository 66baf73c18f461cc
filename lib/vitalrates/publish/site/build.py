"""Builds the site, and puts it in place only when the whole build has succeeded."""

import re
import shutil
import tempfile
from pathlib import Path

from vitalrates.display import target
from vitalrates.publish import sources
from vitalrates.publish.address import checked_address, checked_repository
from vitalrates.publish.jupyter_book import Report, built
from vitalrates.publish.pages import gathered
from vitalrates.publish.pdf.build import build_pdf

_SITE_MARK = "_static/vitalrates.css"
_LISTING = "_static/built-files.txt"


def build_site(
    folder: Path,
    report: Report,
    root: Path | None = None,
    cache: Path | None = None,
    address: str | None = None,
    *,
    repository: str | None = None,
    draft: bool = True,
    complete: bool = False,
) -> None:
    """Build the site in `folder`, which is new, empty, or holds an earlier build.

    A `draft` lacks the slow downloads: the PDF and the figures for slides. If the site must be
    `complete`, a part that cannot be had is an error and not a warning.
    """
    if folder.exists() and not folder.is_dir():
        raise ValueError(f"{folder} is a file; name a folder for the site")
    if folder.exists() and any(folder.iterdir()) and not (folder / _SITE_MARK).exists():
        raise ValueError(f"{folder} holds other files; name a new or empty folder for the site")
    root = root or sources.book_root()
    address = checked_address(address)
    settings = {"address": address, "repository": checked_repository(repository, address)}

    def fall_short(warning: str) -> None:
        if complete:
            raise ValueError(f"the site would be incomplete, so it was not written.\n{warning}")
        report(warning)

    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as work:
        pdf = Path(work, gathered.PDF)
        try:
            if not draft:
                build_pdf(pdf, report, cache, root)
                settings["pdf"] = str(pdf)
        except ValueError as reason:
            fall_short(f"Warning: the site has no PDF, because {reason}")
        with built(root, target.SITE, report, cache, slides=not draft, **settings) as site:
            if (shortfalls := site.parent / ".doctrees" / "shortfalls.txt").exists():
                fall_short(shortfalls.read_text(encoding="utf-8").rstrip())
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
