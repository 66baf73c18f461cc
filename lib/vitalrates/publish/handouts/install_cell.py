"""The code that opens every notebook that leaves the book. It runs before the library is there."""


def _get_vitalrates(needed: str, site: str) -> None:
    import importlib.metadata
    import importlib.util
    import re
    import subprocess
    import sys
    from pathlib import Path

    def version(text: str) -> list[int]:
        found = re.search(r"(\d+)\.(\d+)\.(\d+)", text)
        return list(map(int, found.groups())) if found else []

    def ready() -> bool:
        spec = importlib.util.find_spec("vitalrates")
        code = Path(spec.origin).read_text("utf-8") if spec and spec.origin else ""
        return version(code.partition("__version__")[2]) >= version(needed)

    if ready():
        return
    wheels = [w for f in (".", "..") for w in Path(f).glob("vitalrates-*-py3-none-any.whl")]
    wheel = max(wheels, key=lambda w: version(w.name), default=Path())
    advice = (
        f"This notebook needs the book's library, {needed} or later. Download its .whl file from "
        f"{site + 'chapters/running.html' if site else 'the page Running the notebooks'}"
        f"{'' if site else ' of the book'}, put it in {Path.cwd()} without renaming it, and run "
        "this cell again. The library is not on PyPI, so do not install it by name."
    )
    if version(wheel.name) >= version(needed):
        source = [str(wheel.resolve())]
    elif site:
        source = ["-r", site + "downloads/library.txt"]
    else:
        raise ImportError(advice)
    print(f"Installing the book's library from {source[-1]}. This can take a few minutes.")
    before = {(package.name, package.version) for package in importlib.metadata.distributions()}
    command = [sys.executable, "-m", "pip", "install", "--quiet", "--prefer-binary", *source]
    pip = subprocess.run(command, capture_output=True, text=True, errors="replace")
    if pip.returncode:
        raise ImportError(f"pip could not install it:\n{pip.stderr[-1500:]}\n{advice}")
    importlib.invalidate_caches()
    new = [p for p in importlib.metadata.distributions() if (p.name, p.version) not in before]
    written = {file.parts[0].removesuffix(".py") for package in new for file in package.files or ()}
    # A module that is loaded stays as it was, whatever pip has put in its place.
    if written & set(sys.modules) or not ready():
        raise ImportError(
            "Installed. Now restart the kernel (in Colab, the session) and run again."
        )
    print("Installed. If sliders appear as text, save the notebook and reload the page.")
