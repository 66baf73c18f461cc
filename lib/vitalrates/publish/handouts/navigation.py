"""How a reader gets about among the handouts: their links, and the page of contents."""

import re
from pathlib import Path

from vitalrates.publish import sources
from vitalrates.publish.handouts.plain_markdown import anchor
from vitalrates.publish.sources import Cell

CONTENTS = "00-contents.ipynb"
# The chapters link to these.
COMPANIONS = ("notation.md", "glossary.md")
LABEL = re.compile(r"^\(([\w-]+)\)=$", flags=re.MULTILINE)


class Links:
    """Leads each link to a file that the reader has, or else to the site."""

    def __init__(self, pages: list[Path], address: str, together: bool) -> None:
        self._pages = {page.name: page for page in pages}
        self._address, self._together = address, together
        self._homes = {label: page.name for page in pages for label in LABEL.findall(_prose(page))}

    def mend(self, cell: Cell, here: Path) -> Cell:
        if cell["cell_type"] != "markdown":
            return cell
        return cell | {"source": self.mended(cell["source"], here)}

    def mended(self, text: str, here: Path) -> str:
        def lead(link: re.Match[str]) -> str:
            label = link["label"] or ""
            page = self._pages.get(link["file"] or self._homes.get(label[1:], ""))
            if page is None:
                return link[0]
            is_cell = page.suffix == ".ipynb" and label[1:] in self._homes
            place = f"#cell-id=at-{label[1:]}" if is_cell else label
            if page == here and label:
                return f"]({place})"
            if self._address and not (self._together and _handed_out(page)):
                return f"]({self._address}chapters/{page.stem}.html{label})"
            return f"]({page.name}{place})" if _handed_out(page) else f"]({CONTENTS}#on-the-site)"

        return re.sub(r"\]\((?P<file>[\w-]+\.(?:ipynb|md))?(?P<label>#[^\s)]+)?\)", lead, text)


def contents(pages: list[Path], numbers: dict[str, int], address: str) -> str:
    """Return the Markdown of the page of contents."""
    here, elsewhere = [], []
    for page in pages:
        title = _prose(page).partition("# ")[2].partition("\n")[0]
        if _handed_out(page):
            here.append(
                f"| {numbers.get(page.stem, '')} | [{title}]({page.name}) | `{page.name}` |"
            )
        elif not page.stem.startswith("api-"):
            link = f"[{title}]({address}chapters/{page.stem}.html)"
            elsewhere.append(f"- {link if address else title}")
    return "\n".join(
        [
            "# Contents\n\nOpen a chapter and choose *Run*, *Run All Cells*.\n",
            "| Chapter | Title | File |\n|--:|:--|:--|",
            *here,
            f"\n{anchor('on-the-site')}\n\n## On the book's site\n",
            *elsewhere,
            "\nThe library also describes itself: run `help(matrix.growth_rate)` in a chapter, "
            "with the name of any function that it uses.",
        ]
    )


def _handed_out(page: Path) -> bool:
    return page.suffix == ".ipynb" or page.name in COMPANIONS


def _prose(page: Path) -> str:
    return sources.prose(sources.load(page)) if page.suffix == ".ipynb" else page.read_text("utf-8")
