"""Servers unlike Python's own, on loopback. Each serves the site under a sub-path."""

import gzip
import os
import shutil
import socket
import subprocess
import threading
import time
from contextlib import contextmanager
from functools import cache, partial
from pathlib import Path

from tests.support.driving import Silent, served
from tests.support.needs import missing

_PIECE = 16_384
# Debian's types and defaults, with nothing written outside the test's folder.
_NGINX = """
daemon off; master_process off; pid nginx.pid; error_log stderr;
events {}
http {
  include /etc/nginx/mime.types; default_type application/octet-stream;
  sendfile on; gzip on; access_log off;
  client_body_temp_path body; proxy_temp_path proxy; fastcgi_temp_path fastcgi;
  uwsgi_temp_path uwsgi; scgi_temp_path scgi;
  server { listen 127.0.0.1:%d; root "%s"; }
}"""


class Line:
    """One line that all requests share. `sent` lists the path and the bytes of each response."""

    def __init__(self, megabits=None, compresses=False):
        self.megabits, self.compresses, self.sent = megabits, compresses, []
        self._free_at, self._lock = 0, threading.Lock()

    def carry(self, size):
        if self.megabits:
            with self._lock:
                start = max(self._free_at, time.monotonic())
                self._free_at = arrival = start + 8 * size / (self.megabits * 1e6)
            time.sleep(max(arrival - time.monotonic(), 0))

    def python_megabytes(self):
        return sum(size for path, size in self.sent if "/_static/python/" in path) / 1e6


@cache
def _gzipped(path):
    return gzip.compress(path.read_bytes(), 6)


class _Ignorant(Silent):
    """It refuses .mjs and .wasm, and takes .js for plain text, as some Windows machines do."""

    extensions_map = {".js": "text/plain"}

    def __init__(self, line, *arguments, **options):
        self.line = line
        super().__init__(*arguments, **options)

    def do_GET(self):
        path = Path(self.translate_path(self.path))
        if path.suffix in (".mjs", ".wasm") or not path.is_file():
            return self.send_error(404)
        body = _gzipped(path) if self.line.compresses else path.read_bytes()
        self.line.sent.append((self.path, len(body)))
        self.send_response(200)
        self.send_header("Content-Type", self.guess_type(path))
        self.send_header("Content-Length", str(len(body)))
        if self.line.compresses:
            self.send_header("Content-Encoding", "gzip")
        self.end_headers()
        for start in range(0, len(body), _PIECE):
            piece = body[start : start + _PIECE]
            self.line.carry(len(piece))
            self.wfile.write(piece)


def served_over(line, site):
    """Serve the site over this line, with few types and no leave to cache."""
    return served(site, partial(_Ignorant, line))


@contextmanager
def nginx(site, folder):
    """Serve the site with Debian's nginx."""
    program = shutil.which("nginx", path=f"{os.defpath}:/usr/sbin") or missing("Debian's nginx")
    with socket.create_server(("127.0.0.1", 0)) as free:
        port = free.getsockname()[1]
    (folder / "nginx.conf").write_text(_NGINX % (port, site.parent))
    server = subprocess.Popen([program, "-p", folder, "-c", "nginx.conf"])
    try:
        # It writes this file once it is listening.
        while not (folder / "nginx.pid").exists():
            assert server.poll() is None, "nginx did not start"
            time.sleep(0.02)
        yield f"http://127.0.0.1:{port}/{site.name}"
    finally:
        server.terminate()
        server.wait()
