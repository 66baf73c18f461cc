"""The built site's figures in a zip, named by number, for a lecturer's slides."""

import io
import re
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import NamedTuple

import vl_convert
from bs4 import BeautifulSoup, SoupStrainer
from PIL import Image

from vitalrates.publish.handouts.wheel import zipped

# About 1,200 pixels across, which is enough for a slide.
_SCALE = 2


class Figure(NamedTuple):
    """A numbered figure. An explorer's is its still picture, and `caption` gives the settings."""

    chapter: int
    number: int
    image: Path
    caption: str

    @property
    def name(self) -> str:
        """Its file's stem, which sorts in the book's order."""
        return f"figure-{self.chapter:02}-{self.number:02}"


def figures(site: Path) -> list[Figure]:
    """Return every numbered figure of the site, in order."""
    found = []
    for page in site.glob("chapters/*.html"):
        numbered = SoupStrainer("figure", id=re.compile(r"^figure-\d+-\d+$"))
        for figure in BeautifulSoup(page.read_bytes(), "html.parser", parse_only=numbered)(
            "figure"
        ):
            chapter, number = map(int, str(figure["id"]).split("-")[1:])
            (image,) = (page.parent / str(tag["src"]) for tag in figure.select("img.only-light"))
            words = [
                tag.text for part in ("figcaption", ".vr-still > p") for tag in figure.select(part)
            ]
            found.append(Figure(chapter, number, image, " ".join(" ".join(words).split())))
    return sorted(found)


def archive(site: Path) -> bytes:
    """Return the zip."""
    listed = figures(site)
    drawings = [_in_daylight(figure.image.read_text(encoding="utf-8")) for figure in listed]
    with ThreadPoolExecutor() as pool:
        pictures = list(pool.map(_png, drawings))
    # The captions carry each figure's credit, and say which data are simulated or stylised.
    captions = "\n\n".join(figure.caption for figure in listed)
    files = {"captions.txt": f"{captions}\n".encode("utf-8-sig")}
    for figure, drawing, picture in zip(listed, drawings, pictures, strict=True):
        files |= {f"png/{figure.name}.png": picture, f"svg/{figure.name}.svg": drawing.encode()}
    return zipped(files)


def _in_daylight(svg: str) -> str:
    """Take out the switch to the dark theme, which only a browser understands."""
    return re.sub(r"var\(--\w,([^)]*)\)", r"\1", re.sub(r"<style>#dark.*?</style>", "", svg))


def _png(svg: str) -> bytes:
    drawn = Image.open(io.BytesIO(vl_convert.svg_to_png(svg, scale=_SCALE))).convert("RGB")
    # With a palette, a figure is a quarter of the size.
    buffer = io.BytesIO()
    drawn.quantize(256, Image.Quantize.FASTOCTREE).save(buffer, "png")
    return buffer.getvalue()
