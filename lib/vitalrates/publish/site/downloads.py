"""What a reader takes away from the site: notebooks, the library, examples, the PDF and figures."""

from pathlib import Path
from typing import Any

from sphinx.application import Sphinx

from vitalrates.publish import sources
from vitalrates.publish.address import checked_address, checked_repository
from vitalrates.publish.handouts import notebooks, wheel
from vitalrates.publish.pages import gathered
from vitalrates.publish.site import slides

# Colab opens notebooks only from GitHub, so the workflow publishes them on this branch.
COLAB_BRANCH = "colab-notebooks"


def connect(app: Sphinx) -> None:
    """Connect the hooks. ``vitalrates book`` builds a copy, and names the original as the root."""
    app.add_config_value("vitalrates_root", "", "env")
    app.add_config_value("vitalrates_address", None, "env", types=[str])
    app.add_config_value("vitalrates_repository", None, "env", types=[str])
    app.add_config_value("vitalrates_pdf", "", "env")
    app.add_config_value("vitalrates_slides", False, "env")
    app.connect("config-inited", _settle_address)
    app.connect("html-page-context", _offer)
    app.connect("build-finished", _write)


def offered(app: Sphinx) -> list[str]:
    """Return the names of the slow downloads that this build has."""
    has = {gathered.PDF: app.config.vitalrates_pdf, gathered.SLIDES: app.config.vitalrates_slides}
    return [name for name in has if has[name]]


def files(root: Path, address: str) -> dict[str, bytes]:
    """Return the quick downloads, each by its path in the site."""
    loose = {f"examples/{path.name}": path.read_bytes() for path in sources.examples()}
    loose[wheel.NAME] = wheel.packed(root)
    archive, site = dict(loose), {f"downloads/{name}": data for name, data in loose.items()}
    for student, in_zip, in_site in (
        (True, "student", "downloads/student"),
        (False, "with-solutions", "_sources/chapters"),
    ):
        for name, data in notebooks.files(root, address, student=student).items():
            archive[f"{in_zip}/{name}"] = data
        for name, data in notebooks.files(root, address, student=student, together=False).items():
            site[f"{in_site}/{name}"] = data
    site[f"downloads/{gathered.ZIP}"] = wheel.zipped(archive)
    if address:
        # The wheel's name changes with its version. This one does not, so old notebooks find it.
        site["downloads/library.txt"] = f"{address}downloads/{wheel.NAME}\n".encode()
    return site


def _settle_address(app: Sphinx, config: Any) -> None:
    config.vitalrates_address = address = checked_address(config.vitalrates_address)
    config.vitalrates_repository = checked_repository(config.vitalrates_repository, address)


def _write(app: Sphinx, error: Exception | None) -> None:
    if error or app.builder.format != "html":
        return
    root = Path(app.config.vitalrates_root or app.srcdir)
    wanted = files(root, app.config.vitalrates_address)
    if app.config.vitalrates_pdf:
        wanted[f"downloads/{gathered.PDF}"] = Path(app.config.vitalrates_pdf).read_bytes()
    if app.config.vitalrates_slides:
        wanted[f"downloads/{gathered.SLIDES}"] = slides.archive(Path(app.outdir))
    for name, content in wanted.items():
        path = Path(app.outdir, name)
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content)


def _offer(app: Sphinx, page: str, template: str, context: dict[str, Any], doctree: Any) -> None:
    if (
        context.get("page_source_suffix") != ".ipynb"
        or "chapters/running" not in app.env.found_docs
    ):
        return
    name = f"{Path(page).name}.ipynb"
    links = [f'<a href="../_sources/chapters/{name}" download>Download this notebook</a>']
    if 'class="exercise' in context["body"]:
        links.append(f'<a href="../downloads/student/{name}" download>Without solutions</a>')
    if repository := app.config.vitalrates_repository:
        colab = f"https://colab.research.google.com/github/{repository}/blob/{COLAB_BRANCH}"
        links.append(f'<a href="{colab}/student/{name}">Open in Colab</a>')
    links.append('<a href="running.html">How to run it</a>')
    line = f'<p class="vr-downloads"><small>{" · ".join(links)}</small></p>'
    # The opening page keeps its first screen for the findings.
    if page == app.config.root_doc:
        context["body"] += line
    else:
        context["body"] = context["body"].replace("</h1>", f"</h1>{line}", 1)
