"""A button with which a reader hands a file to a notebook."""

from typing import Any

from vitalrates.display._widgets import as_output, names_and_sizes, uploaded
from vitalrates.display.markup import literal_html
from vitalrates.display.target import LIVE, bundle, target
from vitalrates.read import File, ReadError

# Jupyter's server drops a message above 10 MiB, which includes a little besides the file.
_LARGEST_UPLOAD = 10 * 2**20 - 4096
_GIVE_A_PATH = "put the file beside the notebook and give its path instead"


class Upload:
    """An upload button as a notebook output. The site and print show a note in its place.

    Parameters
    ----------
    what
        The kind of file wanted, such as "life table".
    """

    def __init__(self, what: str) -> None:
        self.what = what
        self._file: File | None = None
        self._awaited: tuple[str, int] | None = None

    @property
    def file(self) -> File | None:
        """The last file uploaded, which the readers take in place of a path, or None.

        If a file was chosen but never arrived, this raises ``read.ReadError``, so that no other
        file is analysed in its place.
        """
        if self._awaited:
            raise ReadError(_not_arrived(*self._awaited))
        return self._file

    @file.setter
    def file(self, file: File | None) -> None:
        self._file, self._awaited = file, None

    def widget(self) -> Any:
        """Return the button, with a line that says what to do next."""
        import ipywidgets as widgets
        import traitlets

        status = widgets.HTML("CSV, TSV, xlsx, xls or ods, up to 10 MB. Nothing uploaded yet.")
        status.add_traits(chosen=traitlets.Any().tag(sync=True))
        box = widgets.HBox()
        links: list[Any] = []

        def add_button() -> None:
            button = widgets.FileUpload(
                description=f"Upload a {self.what}",
                accept=".csv,.tsv,.txt,.xlsx,.xls,.ods",
                layout={"width": "240px", "flex": "none"},
            )
            button.observe(receive, names="value")
            # The browser sends this copy first, as JSON, which keeps the name and size of the
            # file but not its content. So it arrives even when the file itself is dropped.
            links.append(widgets.jsdlink(names_and_sizes(button), (status, "chosen")))
            box.children = [button, status]

        def expect(change: Any) -> None:
            for chosen in change.new or ():
                name, size = chosen["name"], chosen["size"]
                # A page that is reloaded announces its last upload again.
                if self._file and (name, size) == (self._file.name, len(self._file.content)):
                    continue
                self._awaited = name, size
                status.value = f"<strong>{literal_html(_not_arrived(name, size))}.</strong>"
                if size > _LARGEST_UPLOAD:
                    # The old button waits for ever for an answer to its message.
                    links.pop().unlink()
                    add_button()

        def receive(change: Any) -> None:
            for file in uploaded(change.owner):
                self.file = file
                status.value = (
                    f"Received <strong>{literal_html(file.name)}</strong>. "
                    "Now run the cells below, but not this one."
                )

        status.observe(expect, names="chosen")
        add_button()
        return box

    def _repr_mimebundle_(self, **_: Any) -> dict[str, Any]:
        note = f"In a running notebook, a button here uploads your {self.what}."
        if target() == LIVE:
            return as_output(self.widget(), note)
        return bundle("text/markdown", f"*{note}*", note)


def _not_arrived(name: str, size: int) -> str:
    if size <= _LARGEST_UPLOAD:
        return f"{name} has not arrived yet. If it never does, {_GIVE_A_PATH}"
    return (
        f"{name} has not arrived: it is {size / 2**20:,.1f} MB, and Jupyter drops an upload over "
        f"10 MB. So {_GIVE_A_PATH}"
    )
