"""A property test tries the same examples whichever tests ran before it."""

import sys
from importlib.util import module_from_spec, spec_from_file_location

from hypothesis import given, settings
from hypothesis import strategies as st


def examples():
    tried = []

    @settings(max_examples=200)
    @given(st.floats(0, 10))
    def record(value):
        tried.append(value)

    record()
    return tried


def test_loading_another_module_changes_no_example(tmp_path_factory, monkeypatch):
    before = examples()
    path = tmp_path_factory.mktemp("library") / "constants.py"
    path.write_text(f"VALUES = {[n / 7 for n in range(70)]}")
    module = module_from_spec(spec_from_file_location("constants", path))
    monkeypatch.setitem(sys.modules, "constants", module)
    assert examples() == before
