import os
from pathlib import Path

from mkdocs_rfexposure.publishing.store import Store


def test_a_folder_that_denies_writing_is_tried_once(tmp_path, monkeypatch):
    """The denial is staged, because no permission stops a test that runs as root."""
    tries, os_open = [], os.open

    def denying(path, *arguments, **options):
        if Path(path).is_relative_to(tmp_path):
            tries.append(path)
            raise PermissionError(path)
        return os_open(path, *arguments, **options)

    monkeypatch.setattr(os, "open", denying)
    store = Store(tmp_path)
    store.put("key", [b"work"])
    assert store.get("key", 0) == b"work"
    store.close()
    assert (len(tries), list(tmp_path.iterdir())) == (1, [])
