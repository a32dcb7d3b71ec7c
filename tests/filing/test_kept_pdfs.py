"""Recording several markets at once, each with the report that was filed."""

import errno
import os
import sys

import pytest

from tests.filing.recording import filed
from tests.sites import build, contents, project, text_of
from tests.support import command, device, write

SIGNED = {"rules": ["fcc", "eu"], "signature": {"name": "Example signer", "date": "2025-01-01"}}
FCC, EU = "d/fcc.2025-03-04.1", "d/eu.2025-03-04.1"


@pytest.fixture
def path(tmp_path):
    return project(tmp_path, {"d.toml": device() | SIGNED}, {"pdf": True}) / "devices/d.toml"


def record(path, *rules):
    options = [part for rule_id in rules for part in ("--rules", rule_id)]
    return command("record", path, *options, "--reference", "R-1", "--date", "2025-03-04")


def shelf(path):
    return contents(path.parent / "_filed")


def test_each_market_gets_one_record_and_the_sites_own_report(path, tmp_path):
    assert record(path, "eu", "fcc", "eu").stdout.count("Kept its report") == 2
    kept, site = shelf(path), contents(build(tmp_path))
    assert sorted(kept) == [f"{EU}.json", f"{EU}.pdf", f"{FCC}.json", f"{FCC}.pdf"]
    assert kept[f"{FCC}.pdf"] == site["devices/d/d-fcc.pdf"]
    assert kept[f"{EU}.pdf"] == site["devices/d/d-eu.pdf"]
    assert filed(path, "fcc")["status"] == filed(path, "eu")["status"] == "unchanged"


def test_a_second_filing_is_signed_and_leaves_the_first_alone(path, tmp_path):
    record(path, "fcc")
    first = shelf(path)
    write(path.parent, {"d.toml": device(power="20 mW") | SIGNED})
    record(path, "fcc")
    second = path.parent / "_filed/d/fcc.2025-03-04.2.pdf"
    assert shelf(path).items() > first.items()
    assert "Example signer" in text_of(second)
    assert second.read_bytes() == (build(tmp_path) / "devices/d/d-fcc.pdf").read_bytes()


@pytest.mark.parametrize("bad", ["ised", "nowhere"])
def test_one_bad_rule_set_records_nothing(bad, path):
    assert (record(path, "fcc", bad).exit_code, shelf(path)) == (2, {})


def test_a_report_that_cannot_be_made_is_said_and_the_record_is_kept(path, tmp_path):
    project(tmp_path, {}, pages={"l.png": b"\x89PNG"}, theme={"name": "material", "logo": "l.png"})
    result = record(path, "fcc")
    assert (result.exit_code, [*shelf(path)]) == (0, [f"{FCC}.json"])
    assert "No PDF is kept" in result.stdout
    assert "theme.logo" in result.stdout


@pytest.mark.parametrize("room", [1, 2, 3])
def test_a_disk_that_fills_up_on_the_way_records_nothing(room, path, monkeypatch):
    turns = iter(range(room))

    def sync(_):
        if next(turns, None) is None:
            raise OSError(errno.ENOSPC, "No space left")

    monkeypatch.setattr(os, "fsync", sync)
    assert (record(path, "fcc", "eu").exit_code, shelf(path)) == (2, {})


def test_without_the_extra_it_says_so_and_adopts_no_earlier_pdf(path, monkeypatch):
    monkeypatch.setitem(sys.modules, "typst", None)
    write(path.parent, {f"_filed/{FCC}.pdf": b"another filing's"})
    assert "No PDF is kept" in record(path, "fcc").stdout
    assert sorted(shelf(path)) == [f"{FCC}.pdf", "d/fcc.2025-03-04.2.json"]


@pytest.mark.parametrize("folder", ["docs/devices", "devices"])
def test_a_kept_pdf_is_not_published(folder, tmp_path):
    write(project(tmp_path, {}, {"devices_dir": folder}), {f"{folder}/d.toml": device()})
    assert record(tmp_path / folder / "d.toml", "fcc").exit_code == 0
    if folder == "devices":
        (tmp_path / "docs/linked").symlink_to(tmp_path / "devices/_filed", target_is_directory=True)
    assert [name for name in contents(build(tmp_path)) if name.endswith(".pdf")] == []
