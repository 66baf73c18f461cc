"""Where the site will be served, which notebooks install from, and its repository on GitHub."""

import os
import re

VARIABLE = "VITALRATES_ADDRESS"
REPOSITORY_VARIABLE = "VITALRATES_REPOSITORY"
# No password, query or fragment, and nothing that a shell, Markdown or pip would read as its own.
_ADDRESS = r"https?://[\w-]+(\.[\w-]+)*(:\d{1,5})?(/[\w.~%+-]+)*/?"


def checked_address(given: str | None = None) -> str:
    """Return the address, or else the variable's, ending in a slash. It is empty if unknown."""
    address = os.environ.get(VARIABLE, "") if given is None else given
    if address and (not re.fullmatch(_ADDRESS, address, re.ASCII) or address.endswith(".html")):
        raise ValueError(
            f"{VARIABLE if given is None else 'the address'} is {address!r}; give the folder that "
            "the site is served from, such as https://example.org/vital-rates/, with no page, "
            "password, query or space"
        )
    return address and address.rstrip("/") + "/"


def checked_repository(given: str | None, address: str) -> str:
    """Return OWNER/NAME, or else the variable's. It is empty if unknown."""
    repository = os.environ.get(REPOSITORY_VARIABLE, "") if given is None else given
    if not repository:
        return ""
    form = r"(?:https://github\.com/)?([\w-]+/(?!\.+/?$)[\w.-]+?)(?:\.git)?/?"
    if not (found := re.fullmatch(form, repository, re.ASCII)):
        raise ValueError(f"the repository is {repository!r}; give its OWNER/NAME on GitHub")
    if not address:
        raise ValueError(
            "with a repository, give the site's address too: a notebook in Colab installs the "
            f"library from there. Use --address or {VARIABLE}"
        )
    return found[1]
