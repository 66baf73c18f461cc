"""Finding or downloading a file that the project may not hold, without ever replacing one."""

import os
from contextlib import suppress
from hashlib import sha256
from io import BytesIO
from pathlib import Path
from typing import NamedTuple

_PATIENCE_IN_SECONDS = 30


class Source(NamedTuple):
    """The name under which a file is kept, its fixed address and its SHA-256."""

    name: str
    address: str
    checksum: str


def local_copy(source: Source, folder: str | Path | None) -> Path:
    """Return the path of a true copy. It is downloaded only if there is no file of its name."""
    import pooch

    if folder is None:
        cache = os.environ.get("VITALRATES_DATA") or pooch.os_cache("vitalrates")
        folders = [Path.cwd(), Path(cache).expanduser().absolute()]
    else:
        folders = [Path(folder).expanduser().absolute()]
    # A browser saves the file under the last part of its address.
    names = source.name, source.address.rpartition("/")[2]
    by_hand = f"download {source.address} in a browser, and save it as {folders[0] / source.name}"
    present = [place / name for place in folders for name in names if os.path.lexists(place / name)]
    path = present[0] if present else folders[-1] / source.name
    if not present:
        # When it streams, pooch leaves the socket open after an answer such as 404.
        download = pooch.HTTPDownloader(timeout=_PATIENCE_IN_SECONDS, stream=False)
        content = BytesIO()
        try:
            # pooch.retrieve would replace a file that was put there meanwhile.
            download(source.address, content, None)
        except OSError as error:
            status = getattr(getattr(error, "response", None), "status_code", None)
            cause = f"the server answered {status}" if status else "the connection failed"
            raise OSError(f"{source.name} was not downloaded, as {cause}; {by_hand}") from None
        if sha256(content.getvalue()).hexdigest() != source.checksum:
            raise OSError(f"what arrived is not {source.name}, by its checksum; {by_hand}")
        _save(content.getvalue(), path)
    if not path.is_file() or pooch.file_hash(str(path)) != source.checksum:
        raise ValueError(
            f"{path} has the wrong checksum, so it has been changed or is not the authors' "
            f"file. It was left alone; move or rename it, then call again or {by_hand}"
        )
    return path


def _save(content: bytes, path: Path) -> None:
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        with suppress(FileExistsError), path.open("xb") as file:
            file.write(content)
    except OSError as error:
        raise OSError(f"{path} cannot be saved ({error.strerror}); name another folder") from None
