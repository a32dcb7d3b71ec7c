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


def test_damage_anywhere_gives_the_right_part_or_none(tmp_path):
    store, parts = Store(tmp_path), [b"page", b"", b"workbook", b"", b"\0" * 12]
    store.put("key", parts)
    (path,) = tmp_path.glob("*.rfx")
    whole = path.read_bytes()
    assert [store.get("key", index) for index in range(6)] == [*parts, None]
    for at in range(len(whole)):
        flips = (whole[:at] + bytes([whole[at] ^ 1 << bit]) + whole[at + 1 :] for bit in range(8))
        for damaged in (whole[:at], *flips):
            path.write_bytes(damaged)
            assert all(store.get("key", i) in (part, None) for i, part in enumerate(parts))
