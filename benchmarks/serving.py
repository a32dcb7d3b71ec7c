"""What an engineer waits for: from saving a declaration to its fresh page under `mkdocs serve`."""

import socket
import subprocess
import sys
import time
import urllib.request
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path, PurePosixPath

from . import portals
from .measuring import ENVIRONMENT, installed

_POLL_S = 0.05
_PATIENCE_S = 300
_WATCHER_START_S = 2
"""The watcher starts a moment after the server, and misses an edit made before that."""


def _wait_for(server: subprocess.Popen[bytes], url: str, words: str) -> None:
    opener = urllib.request.build_opener(urllib.request.ProxyHandler({}))
    deadline = time.monotonic() + _PATIENCE_S
    while server.poll() is None and time.monotonic() < deadline:
        with suppress(OSError), opener.open(url, timeout=_PATIENCE_S) as page:
            if words in page.read().decode():
                return
        time.sleep(_POLL_S)
    sys.exit(f"`mkdocs serve` never showed {words!r} at {url}.")


def save_to_page_seconds(folder: Path, seeds: Iterator[int]) -> float:
    with socket.create_server(("127.0.0.1", 0)) as free:
        address = f"127.0.0.1:{free.getsockname()[1]}"
    url = f"http://{address}/devices/{PurePosixPath(portals.name_of(0)).name}/"
    command = [installed("mkdocs"), "serve", "--quiet", "--livereload", "--dev-addr", address]
    first_name = portals.edit(folder, 0, next(seeds))
    with subprocess.Popen(command, cwd=folder, env=ENVIRONMENT) as server:
        try:
            _wait_for(server, url, first_name)
            time.sleep(_WATCHER_START_S)
            start = time.perf_counter()
            _wait_for(server, url, portals.edit(folder, 0, next(seeds)))
            return time.perf_counter() - start
        finally:
            server.terminate()
