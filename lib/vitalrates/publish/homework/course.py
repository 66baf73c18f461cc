"""Writes the homework into a lecturer's folder."""

import json
from pathlib import Path

from vitalrates.publish.homework import sheets
from vitalrates.publish.homework.notebook import source_notebook

_SEED_FILE = "seed.txt"
_CONFIG = """\
c = get_config()

c.CourseDirectory.course_id = "vitalrates"

# nbgrader gives no marks to a test that prints a warning, even if the answer is right.
c.IgnorePattern.enabled = True
c.IgnorePattern.pattern = "."
"""


def write_course(folder: Path, seed: int) -> list[Path]:
    """Write each file that is missing, and return those that are there and differ from ours."""
    if folder.exists() and not folder.is_dir():
        raise ValueError(f"{folder} is a file; name a folder for the course")
    record = folder / _SEED_FILE
    if record.is_file() and record.read_bytes().strip() != str(seed).encode():
        raise ValueError(
            f"{folder} holds a course with another seed, which is in {record}. "
            "Give that seed, or name a new folder for a new course"
        )
    kept = []
    for name, text in _files(seed).items():
        path, content = folder / name, text.encode()
        if not (path.exists() or path.is_symlink()):
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_bytes(content)
        elif not path.is_file() or path.read_bytes() != content:
            kept.append(path)
    return kept


def _files(seed: int) -> dict[str, str]:
    files = {_SEED_FILE: f"{seed}\n", "nbgrader_config.py": _CONFIG}
    for number in sheets.CLASSES:
        name = f"class-{number:02}"
        notebook = source_notebook(number, sheets.drawn(number, seed))
        files[f"source/{name}/{name}.ipynb"] = (
            json.dumps(notebook, indent=1, ensure_ascii=False) + "\n"
        )
    return files
