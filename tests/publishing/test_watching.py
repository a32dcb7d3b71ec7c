"""`mkdocs serve` while folders come and go."""

import shutil
import socket
import subprocess
import sys
import time
import urllib.request
from contextlib import suppress

from tests.sites import project
from tests.support import device, write


def until(condition):
    for _ in range(300):
        with suppress(OSError):
            if condition():
                return True
        time.sleep(0.1)
    return False


def test_serve_follows_a_folder_that_is_removed_or_replaced(tmp_path):
    def declare(folder, name):
        return write(tmp_path / folder, {"a.toml": device() | {"name": name}})

    def shows(words):
        def is_shown():
            with opener.open(f"http://{address}/devices/a/", timeout=30) as page:
                return words in page.read().decode()

        return until(is_shown)

    project(tmp_path, {}, theme={"name": "mkdocs"})
    declare("devices/line", "First name")
    with socket.create_server(("127.0.0.1", 0)) as free:
        address = f"127.0.0.1:{free.getsockname()[1]}"
    serve = [sys.executable, "-m", "mkdocs", "serve", "--dev-addr", address]
    opener = urllib.request.build_opener(urllib.request.ProxyHandler({}))
    log = tmp_path / "log"
    with log.open("w") as file, subprocess.Popen(serve, cwd=tmp_path, stderr=file) as server:
        try:
            assert shows("First name")
            shutil.rmtree(tmp_path / "devices")
            assert until(lambda: "no such folder" in log.read_text())
            declare("devices/line", "Put back")
            assert shows("Put back")
            for number, folder in enumerate(["devices", "devices/line"]):
                declare("new/line" if folder == "devices" else "new", f"Renamed {number}")
                (tmp_path / folder).rename(tmp_path / f"old{number}")
                (tmp_path / "new").rename(tmp_path / folder)
                assert shows(f"Renamed {number}")
            declare("other", "Other folder")
            project(tmp_path, {}, {"devices_dir": "other"}, theme={"name": "mkdocs"})
            assert shows("Other folder")
            declare("other", "Edited there")
            assert shows("Edited there")
        finally:
            server.terminate()
