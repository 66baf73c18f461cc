"""Which cells a page can run, what each needs, and how Pyodide is got."""

import pytest

from tests.support.made_up_book import write_book
from vitalrates.publish import registries
from vitalrates.publish.page_python import runnable_cells, runtime
from vitalrates.publish.page_python.worker.run_cell import run
from vitalrates.publish.site.build import build_site

SET_UP = "import numpy as np\nimport sympy as sp\nfrom vitalrates.checks import prove_equal"


@pytest.mark.parametrize(
    "cells",
    [
        ["a = 1", "b = a + 1", "a = 10", "str((a, b))"],
        ["k = 1\ndef f(): return k", "def g(): return f()", "k = 2", "str(g())"],
        ["k = 1\nf = lambda: k", "h = f", "k = 2", "str(h())"],
        ["xs = [1]", "for i in (2, 3): xs.append(i)", "xs[0] = 7", "str(xs)"],
        ["a = 1", "if False: a = 2", "a += 5", "str(a)"],
        ["n = 2", "ys = [n * i for i in (1, 2)]", "n = 3", "str(ys)"],
        ["pi = 3", "from math import *", "str(pi)"],
        ["n = 2", "class C:\n    m = n", "n = 4", "str(C.m)"],
    ],
)
def test_a_cell_sees_what_it_would_after_running_every_earlier_one(cells):
    names = {}
    exec("\n".join(cells[:-1]), names)
    assert run(cells[-1], cells[:-1])["value"] == eval(cells[-1], names)


def test_what_a_cell_does_not_need_is_not_run_or_shown():
    earlier = ["import absent\nx = absent.x", "for x in (1, 2): print(x)\ny = x\n1 / 0"]
    assert run("y", earlier)["outputs"] == [{"text": "2\n"}]


@pytest.mark.parametrize(
    ("code", "error"),
    [
        ("a = 1\nb = (a +", "SyntaxError: '(' was never closed\nLine 2: b = (a +"),
        ("f(0)", "ZeroDivisionError: division by zero\nLine 1: f(0)"),
        ("\nraise SystemExit", "SystemExit\nLine 2: raise SystemExit"),
        ("z", "NameError: name 'q' is not defined\nIn an earlier cell, line 2: z = q"),
    ],
)
def test_an_error_names_the_readers_line_and_no_other(code, error):
    assert run(code, ["def f(x): return 1 / x\nz = q"])["error"] == error


def test_a_name_that_a_numerical_cell_took_over_is_not_given_its_old_value():
    ended = run("x", ["x = 1", "import absent\nx = absent.x"])
    assert (ended["outputs"], ended["status"]) == ([], "error")
    assert ended["error"].startswith(
        "The chapter's “x” needs absent, which the page does not have."
    )


NUMERICAL = ["import absent", "years = absent.range(3)\nfor year in years: pi = year"]


@pytest.mark.parametrize(
    ("code", "value"),
    [
        ("for year in (1, 2, 3):\n    if year == 2: break\nstr(year)", "2"),
        ("from math import *\nstr(floor(pi))", "3"),
    ],
)
def test_a_cell_may_reuse_a_name_that_the_page_cannot_make(code, value):
    assert run(code, NUMERICAL)["value"] == value


@pytest.mark.parametrize(
    ("earlier", "code", "name"),
    [
        ("sizes = [1]\nsizes.append(years)", "sizes", "sizes"),
        ("def last(): return years[-1]", "last()", "years"),
    ],
)
def test_what_rests_on_such_a_name_is_refused(earlier, code, name):
    assert run(code, [*NUMERICAL, earlier])["error"].startswith(f"The chapter's “{name}” needs")


def test_a_flood_of_output_is_cut_short():
    (output,) = run("for i in range(10**5): print(i)")["outputs"]
    assert len(output["text"]) < 21_000
    assert output["text"].endswith("(the rest is not shown)")


@pytest.mark.parametrize(
    ("cells", "kind"),
    [
        (["x = np.ones(2)", "x = sp.Symbol('x')", "x + 1"], runnable_cells.RUNNABLE),
        (["x = sp.Symbol('x')", "np.exp(float(x.subs(x, 1)))"], runnable_cells.NUMERICAL),
        (["1 + 1"], None),
    ],
)
def test_a_cell_is_classed_by_what_it_needs(cells, kind):
    assert runnable_cells.kind([SET_UP, *cells]) == kind


def test_a_proof_that_builds_on_numpy_is_refused():
    with pytest.raises(ValueError, match="cannot run in the page.*needs numpy"):
        runnable_cells.kind([SET_UP, "x = np.exp(0)", "prove_equal(x, 1)"])


@pytest.mark.notebook
def test_such_a_proof_fails_the_build(tmp_path):
    book = write_book(tmp_path / "book", a=("", f"{SET_UP}\nprove_equal(int(np.exp(0)), 1)"))
    with pytest.raises(ValueError, match="a.ipynb.*cannot run in the page"):
        build_site(tmp_path / "site", print, book)


def test_a_package_with_the_wrong_checksum_is_neither_run_nor_kept(tmp_path, monkeypatch):
    monkeypatch.setenv(registries.VARIABLE, str(tmp_path))
    name = f"pyodide-{runtime.VERSION}.tgz"
    monkeypatch.setattr(registries, "npm", lambda folder, *_: (folder / name).write_bytes(b"other"))
    with pytest.raises(
        registries.Unavailable, match=f"checksum of {name} is .*, not {runtime.SHA256}"
    ):
        runtime.runtime()
    assert list(tmp_path.iterdir()) == []


def test_the_cache_is_made_again_only_if_damaged_or_outdated(tmp_path, monkeypatch):
    monkeypatch.setenv(registries.VARIABLE, str(tmp_path))
    assert registries.cached("thing", "v1", lambda _: b"first") == b"first"
    assert registries.cached("thing", "v1", lambda _: b"second") == b"first"
    (kept,) = tmp_path.iterdir()
    kept.write_bytes(kept.read_bytes()[:-1])
    assert registries.cached("thing", "v1", lambda _: b"third") == b"third"
    assert registries.cached("thing", "v2", lambda _: b"fourth") == b"fourth"
