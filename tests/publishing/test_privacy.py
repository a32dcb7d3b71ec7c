import json

import pytest

from tests.filing.recording import record
from tests.sites import build, contents, files_holding, project
from tests.support import command, device, toml, write


@pytest.fixture(params=["build", "export"])
def publish(request, tmp_path, monkeypatch):
    def published():
        if request.param == "build":
            return build(tmp_path, strict=False)
        monkeypatch.chdir(tmp_path)
        assert command("export", tmp_path / "out").exit_code == 0
        return tmp_path / "out"

    return published


def test_drafts_files_and_hidden_folders_stay_out(tmp_path, publish):
    draft = {"draft": True, "photo": "draft.png"}
    private = ["_parts/notes.md", "line/_todo.txt", "draft.png", "plan.md", "broken.txt"]
    files = dict.fromkeys(private, "Unreleased") | {
        "a.toml": device() | {"attachments": ["both.txt", "_files/grant.txt"]},
        "b.toml": device() | draft | {"attachments": ["plan.md", "both.txt", "logo.png"]},
        "c.toml": {"draft": True, "attachments": {"file": "broken.txt"}},
        "index.md": "# Our own opening",
        **dict.fromkeys(["both.txt", "_files/grant.txt", "logo.png"], "public"),
    }
    theme = {"name": "material", "font": False, "logo": "devices/logo.png"}
    project(tmp_path, {}, {"devices_dir": "docs/devices"}, theme=theme)
    write(tmp_path / "docs/devices", files)
    for _ in ("without a cache", "with one"):
        site = publish()
        assert files_holding(site, "Unreleased") == []
        assert files_holding(site, "Our own opening")
        public = {"devices/both.txt", "devices/logo.png", "devices/a/files/grant.txt"}
        assert public <= contents(site).keys()


def test_publish_findings(tmp_path, publish):
    declared = device(duty_cycle="10 %", gain="0 dBi", measured_power="20 dBm")
    for option in (True, False):
        project(tmp_path, {"a.toml": declared}, {"publish_findings": option})
        (result,) = json.loads((publish() / "devices/results.json").read_text())["devices"]
        assert bool(result["findings"]) is option
        assert result["accepted"] == []


def test_a_page_learns_of_a_new_host_but_not_of_a_draft(tmp_path):
    theme = {"name": "mkdocs", "custom_dir": "theme"}
    write(tmp_path, {"theme/rfexposure/device.html": "hosted={{ has_hosts }}"})
    for draft in (True, False):
        host = {"name": "Host", "extends": "a.toml", "draft": draft}
        site = build(project(tmp_path, {"a.toml": device(), "b.toml": host}, theme=theme))
        assert f"hosted={not draft}" in (site / "devices/a/index.html").read_text()


@pytest.mark.parametrize("devices_dir", ["docs/devices", "link"])
def test_no_copy_of_a_declaration_or_a_record_is_published(devices_dir, tmp_path, publish):
    project(tmp_path, {}, {"devices_dir": devices_dir})
    folder, draft = tmp_path / "docs/devices", device() | {"name": "Unreleased", "draft": True}
    record(write(folder, {"next.toml": draft}) / "next.toml")
    (tmp_path / "link").symlink_to(folder)
    (filed,) = contents(folder / "_filed").values()
    by_name = ["next.toml.bak", "next.toml~", "next.toml.orig", "#next.toml#", "NEXT.TOML.txt"]
    by_name += ["next.toml.~1~", ".next.toml.swp", "plan.md~", "plan.md.bak", "_old/next.txt"]
    by_content = ["next.txt", "line/Copy of next", "next.toml.md"]
    own = {
        "guide.md": f"# Guide\n\n```toml\n{toml(device())}```\n",
        "example.toml.png": b"\x89PNG",
        "prices.csv": "a,b\n",
        "notes.txt": "name = a word\n",
        "data.json": '{"format": 1}',
        "sample.toml.txt": device(),
    }
    write(folder, dict.fromkeys(by_name, "<<<<<<< Unreleased") | dict.fromkeys(by_content, draft))
    write(folder, own | {"a.toml": device() | {"attachments": ["sample.toml.txt"]}})
    write(folder, {"sent.json": filed, "wide.txt": toml(draft).encode("utf-16")})
    site = publish()
    assert files_holding(site, "Unreleased") == []
    assert not (site / "devices/wide.txt").exists()
    assert files_holding(site / "devices", "guide")
    assert all((site / "devices" / name).is_file() for name in own.keys() - {"guide.md"})
