"""Real builds."""

import json
import shutil
import socket
import subprocess
import sys
import time
import urllib.request
from contextlib import suppress

import pytest
from mkdocs.exceptions import Abort

from tests.downloads.sheets import opened
from tests.filing.recording import record
from tests.sites import broken_links, build, contents, files_holding, project, run, text_of
from tests.support import command, device, write

FAILING = device(power="40 dBm")
LINE = {
    "home/hub.toml": device() | {"name": "Hub", "model": "HB-1", "fcc_id": "EXAMPLE-HB1"},
    "home/deep/plug.toml": device() | {"name": "Plug", "product_line": "Power & light"},
    "tag é+1.toml": device("5 mm", ["eu"], power="1 mW") | {"name": "Tag"},
    "_parts/unused.toml": "not = [toml",
}


def refusal(folder, caplog):
    with pytest.raises(Abort):
        build(folder)
    return caplog.text


@pytest.mark.parametrize("directory_urls", [True, False])
@pytest.mark.parametrize("theme", ["material", "mkdocs", "readthedocs"])
def test_addresses_and_links_hold(theme, directory_urls, tmp_path):
    config = {
        "theme": theme,
        "use_directory_urls": directory_urls,
        "site_url": "https://a.example/b/c/",
    }
    site = build(project(tmp_path, LINE, **config))
    expected = ["index.html", "results.json", "summary.xlsx", "rules/index.html", "hub/index.html"]
    expected += [
        "hub/hub.xlsx",
        "plug/plug.xlsx",
        "lines/home/index.html",
        "lines/power-light/index.html",
    ]
    assert [name for name in expected if not (site / "devices" / name).stat().st_size] == []
    assert broken_links(site, need_files=not directory_urls) == []
    assert "Complies" in text_of(site / "devices/hub/index.html")


def test_results_json_is_what_check_prints(tmp_path):
    site = build(project(tmp_path, LINE))
    assert (site / "devices/results.json").read_text() == command(
        "check", "--json", tmp_path / "devices"
    ).stdout


def test_search_finds_name_model_and_id_and_holds_no_tables(tmp_path):
    index = json.loads((build(project(tmp_path, LINE)) / "search/search_index.json").read_text())
    (entry,) = (entry for entry in index["docs"] if entry["location"].startswith("devices/hub/"))
    assert entry["title"] == "Hub"
    assert all(word in entry["text"] for word in ("HB-1", "EXAMPLE-HB1"))
    assert len(entry["text"]) < 200


def test_the_summary_workbook_lists_each_device(tmp_path):
    sheet = opened((build(project(tmp_path, LINE)) / "devices/summary.xlsx").read_bytes()).active
    rows = [(row[0], row[6]) for row in sheet.iter_rows(min_row=5, values_only=True)]
    assert rows == [("Hub", "complies"), ("Plug", "complies"), ("Tag", "exempt")]


def test_the_summary_workbook_ends_with_the_ic_id_and_each_markets_filing(tmp_path):
    hub = device(rules=["fcc", "eu"]) | {"name": "Hub", "ic_id": "12345-HB1"}
    path = project(tmp_path, {"hub.toml": hub}) / "devices/hub.toml"
    record(path, reference="=R-1, issue 2")
    write(tmp_path, {"devices/hub.toml": hub | {"name": "Hub 2"}})
    sheet = opened((build(tmp_path) / "devices/summary.xlsx").read_bytes()).active
    assert [(heading.value, cell.value) for heading, cell in zip(*sheet[4:5], strict=True)][
        13:
    ] == [
        ("IC ID", "12345-HB1"),
        ("FCC filing reference", "=R-1, issue 2"),
        ("FCC filing date", "2025-03-04"),
        ("FCC filing status", "changed"),
        *((f"EU filing {what}", "–") for what in ("reference", "date", "status")),
    ]
    assert (sheet["M4"].value, sheet["O5"].data_type) == ("Fingerprint", "s")
    assert sheet.auto_filter.ref == "A4:T5"


def test_a_product_line_offers_a_summary_of_its_own_devices(tmp_path):
    line = build(project(tmp_path, LINE)) / "devices/lines/power-light"
    assert 'href="./summary.xlsx"' in (line / "index.html").read_text()
    sheet = opened((line / "summary.xlsx").read_bytes()).active
    assert sheet["A1"].value == "RF exposure summary: Power & light"
    assert [row[0] for row in sheet.iter_rows(min_row=5, values_only=True)] == ["Plug"]


def test_a_hand_written_nav_gains_the_overview_and_no_device(tmp_path):
    home = (build(project(tmp_path, LINE, nav=["index.md"])) / "index.html").read_text()
    assert 'href="devices/"' in home
    assert "devices/hub/" not in home


def test_a_device_in_the_nav_lists_its_sections_in_the_drawer(tmp_path):
    site = build(project(tmp_path, LINE, theme="material", nav=["devices/hub/index.md"]))
    drawer = (site / "devices/hub/index.html").read_text().partition("<article")[0]
    assert 'href="#fcc"' in drawer


def test_the_sites_own_page_opens_the_overview(tmp_path):
    site = build(project(tmp_path, LINE, pages={"devices/index.md": "# Range\n\nOur words.\n"}))
    text = text_of(site / "devices/index.html")
    assert text.index("Our words.") < text.index("HB-1")


def test_another_page_at_a_generated_address_is_refused(tmp_path, caplog):
    assert "devices/hub.md" in refusal(
        project(tmp_path, LINE, pages={"devices/hub.md": "# Hub"}), caplog
    )


def test_the_edit_link_leads_to_the_declaration(tmp_path):
    theme = {"name": "material", "features": ["content.action.edit"]}
    folder = project(
        tmp_path, LINE, theme=theme, repo_url="https://git.example/r", edit_uri="edit/main/docs/"
    )
    assert (
        "https://git.example/r/edit/main/devices/home/hub.toml"
        in (build(folder) / "devices/hub/index.html").read_text()
    )


def test_all_problems_stop_the_build_at_once_and_leave_the_site(tmp_path, caplog):
    before = contents(build(project(tmp_path, LINE)))
    write(
        tmp_path / "devices",
        {"a.toml": device(power="17"), "b.toml": FAILING, "rules.toml": device()},
    )
    message = refusal(tmp_path, caplog)
    assert all(
        words in message
        for words in ("a.toml:3", "b.toml: exceeds", "rules.toml:1", "allow_failing")
    )
    assert contents(tmp_path / "site") == before


def test_allow_failing_publishes_the_device_marked_and_without_statements(tmp_path):
    site = build(project(tmp_path, {"hot.toml": FAILING}, {"allow_failing": True}))
    text = text_of(site / "devices/hot/index.html")
    assert "This device does not pass." in text
    assert "This equipment meets" not in text
    assert "Distance to keep" not in text


def test_a_warning_stops_a_strict_build_and_never_reaches_a_page(tmp_path, caplog):
    folder = project(tmp_path, {"a.toml": device(duty_cycle="10 %")})
    assert "duty-without-basis" in refusal(folder, caplog)
    assert files_holding(build(folder, strict=False), "duty-without-basis") == [
        "devices/results.json"
    ]


def test_a_missing_devices_folder_is_named(tmp_path, caplog):
    assert "devices_dir" in refusal(project(tmp_path, {}, {"devices_dir": "nowhere"}), caplog)


def test_extends_cannot_leave_the_devices_folder(tmp_path, caplog):
    write(tmp_path, {"outside.toml": device()})
    folder = project(tmp_path, {"a.toml": {"name": "A", "extends": ["../outside.toml"]}})
    assert "outside the devices folder" in refusal(folder, caplog)


def test_hosts_and_modules_link_to_each_other(tmp_path):
    module = device() | {"name": "Module", "fcc_id": "EXAMPLE-M"}
    site = build(
        project(tmp_path, {"m.toml": module, "h.toml": {"name": "Host", "extends": ["m.toml"]}})
    )
    assert "Used by Host" in text_of(site / "devices/m/index.html")
    host = text_of(site / "devices/h/index.html")
    assert "Built on Module" in host
    assert "Contains FCC ID EXAMPLE-M" in host


DRAFTS = {
    "module.toml": device() | {"name": "Module"},
    "secret-line/secret.toml": {
        **{"name": "Secret", "fcc_id": "SECRET-1", "draft": True, "extends": ["../module.toml"]},
        **{"attachments": ["secret.txt"], "grant": {"separation": "20 cm"}},
    },
    "secret-line/secret.txt": "secret",
    "secret-failing.toml": FAILING | {"draft": True},
    "secret-invalid.toml": {"draft": True, "name": "Secret too"},
    "host.toml": {"name": "Host", "extends": ["secret-line/secret.toml"]},
}


def test_a_draft_leaves_no_trace_in_a_built_site(tmp_path):
    folder = project(tmp_path, DRAFTS, {"pdf": True}, site_url="https://a.example/")
    assert "Draft" in text_of(build(folder, serving=True) / "devices/secret/index.html")
    site = build(folder)
    assert [name for name in files_holding(site, "secret") if not name.startswith("assets/")] == []
    assert "devices/host/host.pdf" in files_holding(site, "Host")


def test_attachments_and_the_photo_are_published(tmp_path):
    declared = device() | {
        "photo": "../p.png",
        "attachments": [{"file": "notes #1.md", "title": "Notes"}],
    }
    write(tmp_path, {"p.png": b"picture"})
    site = build(project(tmp_path, {"a.toml": declared, "notes #1.md": "# Raw"}))
    assert contents(site / "devices/a/files") == {"p.png": b"picture", "notes #1.md": b"# Raw"}
    assert broken_links(site) == []


@pytest.mark.parametrize(
    "path", ["../../outside.txt", "link.txt", "../.env", "missing.txt", "ABSOLUTE"]
)
def test_an_attachment_cannot_leave_the_project(path, tmp_path, caplog):
    write(tmp_path, {"outside.txt": "private", "portal/.env": "private"})
    path = str(tmp_path / "outside.txt") if path == "ABSOLUTE" else path
    folder = project(tmp_path / "portal", {"a.toml": device() | {"attachments": [path]}})
    (folder / "devices/link.txt").symlink_to(tmp_path / "outside.txt")
    assert "a.toml:4: attachments[1]" in refusal(folder, caplog)
    assert command("check", folder / "devices").exit_code == 2


def test_each_template_can_be_overridden_or_extended(tmp_path):
    override = (
        '{% extends "built-in/device.html" %}{% block checker %}<p>Call {{ brand.company '
        "}}</p>{% endblock %}"
    )
    folder = project(
        tmp_path, LINE, site_author="Maker", theme={"name": "material", "custom_dir": "own"}
    )
    write(folder, {"own/main.html": '{% extends "base.html" %}'})
    build(folder)
    write(folder, {"own/rfexposure/device.html": override})
    text = text_of(build(folder) / "devices/hub/index.html")
    assert "Call Maker" in text
    assert "Results by mode" in text


def test_a_broken_template_is_an_error_and_no_traceback(tmp_path, caplog):
    write(tmp_path, {"own/rfexposure/answer.html": "{% if %}"})
    folder = project(tmp_path, LINE, theme={"name": "material", "custom_dir": "own"})
    assert "template answer.html:1" in refusal(folder, caplog)


def test_serve_picks_up_edits_and_survives_a_broken_file(tmp_path):
    folder = project(tmp_path, {"a.toml": device() | {"name": "First name"}})
    with socket.create_server(("127.0.0.1", 0)) as free:
        address = f"127.0.0.1:{free.getsockname()[1]}"
    serve = [sys.executable, "-m", "mkdocs", "serve", "--dev-addr", address]
    opener = urllib.request.build_opener(urllib.request.ProxyHandler({}))

    def shows(words, *, after=None):
        for attempt in range(300):
            # The watcher starts a moment after the server, so the edit is made more than once.
            if after and attempt % 20 == 0:
                write(folder / "devices", {"a.toml": after})
            with suppress(OSError), opener.open(f"http://{address}/devices/a/") as page:
                if words in page.read().decode():
                    return True
            time.sleep(0.1)
        return False

    with subprocess.Popen(serve, cwd=folder, stderr=subprocess.DEVNULL) as server:
        try:
            assert shows("First name")
            assert shows("not valid TOML", after="name = ")
            assert shows("does not pass", after=FAILING)
            shutil.rmtree(folder / ".cache")
            assert shows("Second name", after=device() | {"name": "Second name"})
        finally:
            server.terminate()


def test_a_dirty_build_leaves_no_stale_verdict_and_no_draft(tmp_path):
    pages = {"index.md": "# Home\n\n!rfexposure a verdict\n", "devices/index.md": "# Range\n"}
    build(
        project(
            tmp_path, {"a.toml": device(), "secret.toml": device()}, {"allow_failing": True}, pages
        )
    )
    write(tmp_path / "devices", {"a.toml": FAILING, "secret.toml": device() | {"draft": True}})
    run(tmp_path, "mkdocs", "build", "--dirty")
    for page in ("index.html", "devices/index.html"):
        assert "rfx-badge rfx-exceeds" in (tmp_path / "site" / page).read_text()
    assert files_holding(tmp_path / "site/devices", "secret") == []


def test_declarations_inside_the_docs_folder_are_not_published(tmp_path):
    pages = {"parts/a.toml": device(), "parts/secret.toml": device() | {"draft": True}}
    site = build(project(tmp_path, {}, {"devices_dir": "docs/parts"}, pages))
    assert command("export", tmp_path / "out", "-f", tmp_path / "mkdocs.yml").exit_code == 0
    assert [*site.rglob("*.toml"), *(tmp_path / "out").rglob("*.toml")] == []
