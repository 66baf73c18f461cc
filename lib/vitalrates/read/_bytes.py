"""Stage 1, bytes: what a file holds, and the text that those bytes spell."""

import codecs
import os
import re
from importlib.resources import files
from pathlib import Path
from typing import IO, Any, NamedTuple, Protocol

from vitalrates._text import SAMPLE, marked_encoding
from vitalrates.read._cells import ReadError, listed, quoted

MEGABYTE = 2**20
_MAX_BYTES = 20 * MEGABYTE
_CODE_PAGES = [f"cp{page}" for page in (*range(1250, 1258), 874, 932, 949, 950)] + ["gbk"]
_STRAY_BYTE = re.compile("[\udc80-\udcff]")
# Other alphabets, read as Western European, give runs of accents or signs inside words.
_NOT_WESTERN = re.compile(
    "[\xa1-\xff]{3}|(?<![A-Za-z])[\xc0-\xff]{2}(?![A-Za-z])|\ufffd"
    "|[\xa1-\xaf\xb1-\xb3\xb6\xb8-\xbe\u0192\u201a\u2020\u2021\u2030][A-Za-z\xc0-\xff]"
    "|[a-z][\xa3\xb3\xb9\xbe\xbf]"
)


class File(NamedTuple):
    """A file held in memory, such as an upload. Every reader takes one in place of a path."""

    name: str
    content: bytes


class DataFrame(Protocol):
    """A pandas DataFrame or Series, known by its methods so that pandas stays optional."""

    def notna(self) -> Any: ...


Source = str | os.PathLike[str] | File | IO[str] | IO[bytes] | DataFrame


def example(name: str) -> Path:
    """Return the path of an example file that ships with the package.

    Parameters
    ----------
    name
        ``"trout.csv"``, a life table; ``"killer-whale.csv"``, a projection matrix;
        ``"kills.csv"``, a stylised kill history; or ``"surveys.csv"``, simulated surveys of the
        same stock. Each file says where its figures come from.

    Examples
    --------
    >>> example("trout.csv").is_file()
    True
    """
    folder = Path(str(files("vitalrates.data") / "examples"))
    names = sorted(path.name for path in folder.iterdir())
    if name not in names:
        raise ValueError(f"name is {name!r}; the examples are {listed(map(quoted, names))}")
    return folder / name


class Text(NamedTuple):
    """A file's text, with a note on an inferred encoding, and its name if it is only a guess."""

    content: str
    notes: tuple[str, ...] = ()
    doubtful_encoding: str | None = None


def fetch(source: Any) -> tuple[File, str | None]:
    """Return the file and, if it was open as text, the encoding that its bytes now have."""
    if isinstance(source, str | os.PathLike):
        with Path(source).expanduser().open("rb") as stream:
            return fetch(stream)
    encoding = None
    if not isinstance(source, File):
        source, encoding = _drained(source)
    elif isinstance(source.content, str):
        source, encoding = File(source.name, source.content.encode(errors="replace")), "utf-8"
    if len(source.content) > _MAX_BYTES:
        limit = _MAX_BYTES // MEGABYTE
        raise ReadError(f"{source.name}: the file is too large; the limit is {limit} MB")
    return File(source.name, bytes(source.content)), encoding


def _drained(stream: Any) -> tuple[File, str | None]:
    if not hasattr(stream, "read"):
        kind = type(stream).__name__
        raise TypeError(f"path is a {kind}; it must be a path, an open file, a DataFrame or a File")
    path = getattr(stream, "name", None)
    name = Path(path).name if path and isinstance(path, str | Path) else type(stream).__name__
    content, encoding = bytearray(), None
    try:
        # A pipe has no size, so every file is read to just past the limit.
        while len(content) <= _MAX_BYTES and (part := stream.read(SAMPLE)):
            encoding = "utf-8" if isinstance(part, str) else None
            content += part.encode(errors="replace") if encoding else part
    except UnicodeError:
        cause = 'the file is not text in the encoding that it was opened with. Open it with "rb"'
        raise ReadError(f"{name}: {cause}") from None
    # One that was just written, or has been read before, stands at its end.
    if not content and hasattr(stream, "seekable") and stream.seekable() and stream.tell():
        stream.seek(0)
        return _drained(stream)
    return File(name, bytes(content)), encoding


def decode(file: File, encoding: str | None) -> Text:
    name, content = file
    if encoding := encoding or marked_encoding(content):
        try:
            return Text(content.decode(encoding).removeprefix("\ufeff"))
        except LookupError:
            raise ValueError(f'encoding is {encoding!r}; it must be one such as "cp1252"') from None
        except UnicodeDecodeError as fault:
            row = content[: fault.start].decode(encoding, "replace").count("\n") + 1
            cause = f"the text is not valid {encoding}. Name the right encoding with encoding="
            raise ReadError(f"{name}, row {row}: {cause}") from None
    decoded = content.decode("utf-8-sig", "surrogateescape")
    if not _STRAY_BYTE.search(decoded):
        return Text(decoded)
    strays = len(decoded) - len(decoded.encode("utf-8", "ignore").decode())
    valid = len(decoded) - len(decoded.encode("ascii", "ignore")) - strays
    if valid > strays or content.startswith(codecs.BOM_UTF8):
        western = bytes(range(128, 256)).decode("cp1252", "replace")
        note = "Read the text as UTF-8, with some characters in Windows cp1252."
        return Text(decoded.translate(dict(enumerate(western, start=0xDC80))), (note,))
    guess = _other_code_page(content)
    note = f"Read the text as Windows {guess or 'cp1252'}; encoding= chooses another."
    return Text(content.decode(guess or "cp1252", "replace"), (note,), guess)


def _other_code_page(content: bytes) -> str | None:
    # Digits say nothing about an alphabet, and would swamp the few words that do.
    words = (word for word in re.split(rb"[\s,;\"]+", content[:SAMPLE]) if not word.isascii())
    sample = b" ".join(words)
    if not _NOT_WESTERN.search(sample.decode("cp1252", "replace")):
        return None
    from charset_normalizer import from_bytes

    best = from_bytes(sample, cp_isolation=_CODE_PAGES).best()
    return best.encoding if best else "cp1252"
