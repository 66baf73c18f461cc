"""Fetching the whale files, from a server on loopback. No test has the real addresses."""

import gc
import socket
import subprocess
import sys
import threading
import warnings
from hashlib import sha256
from http.server import BaseHTTPRequestHandler, HTTPServer
from pathlib import Path

import pandas as pd
import pytest
from numpy.testing import assert_allclose

from tests.data.whale_files import supply
from vitalrates import surveys
from vitalrates.data.whale_fits import fetch
from vitalrates.data.whale_fits._records import SOURCES

pytestmark = pytest.mark.filterwarnings("error")
MADE_UP = b"""Year Male Female
1990 3 4 1 1
1991 5 0 0 0
2 Years of survey data
1990 800 0.1
1991 -1 -1
"""


class Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        self.server.asked += 1
        self.server.meanwhile()
        self.send_response(self.server.status)
        self.send_header("Content-Length", len(self.server.content) + self.server.cut_short)
        self.end_headers()
        self.wfile.write(self.server.content)

    def log_message(self, *_):
        pass


@pytest.fixture(autouse=True)
def server(monkeypatch, tmp_path):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("VITALRATES_DATA", str(tmp_path / "cache"))
    monkeypatch.setenv("no_proxy", "*")
    with HTTPServer(("127.0.0.1", 0), Handler) as server:
        vars(server).update(asked=0, status=200, content=MADE_UP, cut_short=0, meanwhile=tuple)
        for whale, source in SOURCES.items():
            address = f"http://127.0.0.1:{server.server_port}/long-name.txt"
            monkeypatch.setitem(SOURCES, whale, source._replace(address=address))
        threading.Thread(target=server.serve_forever, args=[0.01]).start()
        yield server
        server.shutdown()


@pytest.fixture
def made_up(monkeypatch, server):
    source = SOURCES["gray_whale"]._replace(checksum=sha256(MADE_UP).hexdigest())
    monkeypatch.setitem(SOURCES, "gray_whale", source)


def files():
    return {path.as_posix(): path.read_bytes() for path in Path().rglob("*") if path.is_file()}


def assert_advice(cause, **options):
    with pytest.raises(OSError, match=cause) as raised:
        fetch("gray_whale", **options)
    assert files() == {}
    address, place = (
        str(raised.value).split("; download ")[1].split(" in a browser, and save it as ")
    )
    assert address == SOURCES["gray_whale"].address
    Path(place).parent.mkdir(exist_ok=True)
    Path(place).write_bytes(MADE_UP)
    assert fetch("gray_whale", **options).path == Path(place)


@pytest.mark.parametrize(("folder", "kept"), [(None, "cache"), ("my/data", "my/data")])
def test_a_good_file_is_downloaded_once_and_quietly(made_up, server, capfd, folder, kept):
    for _ in range(2):
        whales = fetch("gray_whale", folder=folder)
        assert (whales.year.tolist(), whales.kills.tolist()) == ([1990, 1991], [9, 5])
        assert_allclose(whales.counts[:3], [[1990], [800], [0.1]])
    assert (server.asked, files()) == (1, {f"{kept}/CATCHG.DAT": MADE_UP})
    assert capfd.readouterr() == ("", "")


@pytest.mark.parametrize("folder", [None, "mine"])
@pytest.mark.parametrize(
    ("fault", "cause"),
    [
        ({"content": b"<html>Log in to this network</html>"}, "checksum"),
        ({"status": 404}, "answered 404"),
        ({"cut_short": 9}, "connection failed"),
    ],
)
def test_a_bad_download_is_not_kept_and_its_advice_works(made_up, server, fault, cause, folder):
    vars(server).update(fault)
    assert_advice(cause, folder=folder)


def test_a_refused_download_leaves_no_socket_open(made_up, server):
    # An open socket warns when it is collected, which could be during any later test.
    server.status = 404
    gc.collect()
    with warnings.catch_warnings(record=True, action="always") as caught:
        assert_advice("answered 404")
        gc.collect()
    assert not [one.message for one in caught if one.category is ResourceWarning]


def test_without_a_server_the_advice_works(made_up, monkeypatch):
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        address = f"http://127.0.0.1:{deaf.getsockname()[1]}/CATCHG.DAT"
        monkeypatch.setitem(SOURCES, "gray_whale", SOURCES["gray_whale"]._replace(address=address))
        assert_advice("connection failed")


@pytest.mark.parametrize("place", ["CATCHG.DAT", "long-name.txt", "cache/CATCHG.DAT"])
def test_a_file_that_is_there_is_used_or_refused_but_never_replaced(made_up, server, place):
    Path("cache").mkdir()
    Path(place).write_bytes(MADE_UP)
    assert fetch("gray_whale").path == Path(place).absolute()
    Path(place).write_bytes(edited := MADE_UP.replace(b"800", b"900"))
    with pytest.raises(ValueError, match=f"{Path(place).name} has the wrong checksum.*rename it"):
        fetch("gray_whale")
    assert (server.asked, files()) == (0, {place: edited})
    Path(place).rename("mine")
    assert fetch("gray_whale").counts.estimate == 800


def test_a_file_that_appears_during_the_download_is_not_replaced(made_up, server):
    server.meanwhile = lambda: Path("CATCHG.DAT").write_bytes(b"mine")
    with pytest.raises(ValueError, match="wrong checksum"):
        fetch("gray_whale", folder=".")
    assert files() == {"CATCHG.DAT": b"mine"}


def test_bad_arguments_are_named(made_up):
    Path("notes").write_bytes(b"mine")
    with pytest.raises(OSError, match="cannot be saved.*another folder"):
        fetch("gray_whale", folder="notes")
    with pytest.raises(ValueError, match="one of 'gray_whale', 'humpback'"):
        fetch("blue")
    assert files() == {"notes": b"mine"}


def test_the_real_gray_whale_file_passes_its_checksum(shared, server):
    folder = shared / "data/gray_whale"
    server.content = (folder / "CATCHG.DAT").read_bytes()
    whales = fetch("gray_whale")
    counts = pd.read_csv(folder / "gray_whale_abundance.csv")
    catch = pd.read_csv(folder / "gray_whale_catch.csv").to_numpy()
    assert_allclose(whales.counts[:3], counts.to_numpy().T)
    assert_allclose([whales.year, whales.kills], [catch[:, 0], catch[:, 1:4].sum(axis=1)])
    assert whales.indices == []


def test_the_humpback_goes_straight_into_a_fit(shared, tmp_path, monkeypatch, server):
    supply(shared, tmp_path, monkeypatch)
    whales = fetch("humpback")
    best = surveys.fit(whales.year, whales.kills, [whales.counts, *whales.indices], 2.39, 0)
    # The published 95% intervals.
    assert 0.054 < best.r < 0.117 and 25_296 < best.capacity < 33_606
    assert [one.relative for one in (whales.counts, *whales.indices)] == [False, True, True]
    assert fetch("gray_whale").year[0] == 1600
    assert server.asked == 0


def test_pooch_is_loaded_only_by_the_call():
    script = "import sys, vitalrates.data.whale_fits as w; w.load(); print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", script], text=True).split()
    assert "vitalrates.data.whale_fits._download" in loaded and "pooch" not in loaded
