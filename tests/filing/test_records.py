"""Writing records, finding them again, and refusing those that cannot be trusted."""

import shutil
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

from mkdocs_rfexposure.declarations.records.shelving import NewRecord, shelve
from tests.filing.recording import filed, record
from tests.sites import contents
from tests.support import command, device, write

FIRST = "_filed/d/fcc.2025-03-04.1.json"


@pytest.fixture
def devices(tmp_path):
    declaration = device(rules=["fcc", "eu"]) | {"model": "EX-1"}
    record(write(tmp_path / "devices", {"line/d.toml": declaration}) / "line/d.toml")
    return tmp_path / "devices"


def refusal(*arguments):
    result = command(*arguments)
    assert result.exit_code == 2, result.stdout
    return result.stderr


def test_only_the_recorded_rule_set_is_filed(devices):
    assert filed(devices / "line/d.toml", "eu") is None
    expected = {"reference": "R-1", "date": "2025-03-04", "status": "unchanged"}
    assert filed(devices / "line/d.toml").items() >= expected.items()


def test_nothing_is_overwritten_and_the_latest_counts(devices):
    path, first = devices / "line/d.toml", (devices / FIRST).read_bytes()
    for number in range(2, 12):
        record(path, reference=f"R-{number}")
    assert "still counts" in record(path, reference="Older", date="2024-01-01")
    assert (filed(path)["reference"], (devices / FIRST).read_bytes()) == ("R-11", first)
    assert len(contents(devices / "_filed")) == 12


def test_records_made_at_once_are_all_kept(tmp_path):
    folder, texts = tmp_path / "_filed/d", [str(number) for number in range(40)]
    # Every other one has a PDF, which must end up beside its own record.
    filings = [
        NewRecord("fcc", "2025-03-04", text, text.encode() * (int(text) % 2)) for text in texts
    ]
    with ThreadPoolExecutor(8) as pool:
        paths = list(pool.map(lambda filing: shelve(folder, [filing])[0], filings))
    assert [path.read_text() for path in paths] == texts
    kept = {path.stem: path.read_text() for path in folder.glob("*.pdf")}
    assert kept == {path.stem: path.read_text() for path in paths[1::2]}


def test_a_record_follows_a_move_and_a_rename_is_reported(devices):
    moved = (devices / "line/d.toml").rename(devices / "d.toml")
    assert filed(moved)["status"] == "unchanged"
    renamed = moved.rename(devices / "e.toml")
    assert "count for nothing" in refusal("check", devices)
    assert "count for nothing" in refusal("check", renamed)
    (devices / "_filed/d").rename(devices / "_filed/e")
    assert filed(renamed)["status"] == "unchanged"


def test_a_record_does_not_count_for_another_product(devices):
    write(devices, {"line/d.toml": device() | {"name": "Other", "model": "EX-2"}})
    assert "another product" in refusal("check", devices)


@pytest.mark.parametrize(
    ("edit", "message"),
    [
        (lambda text: text[:200], "damaged"),
        (lambda text: "", "damaged"),
        (lambda text: "[]", "damaged"),
        (lambda text: text.replace('"inputs"', '"x"'), "damaged"),
        (lambda text: text.replace("10 dBm", "20 dBm"), "edited"),
        (lambda text: text.replace('"format": 1', '"format": 2'), "Upgrade"),
    ],
)
def test_a_record_that_cannot_be_trusted_is_refused(edit, message, devices):
    write(devices, {FIRST: edit((devices / FIRST).read_text("utf-8"))})
    assert message in refusal("check", devices)
    record(devices / "line/d.toml")
    assert command("check", devices).exit_code == 0


@pytest.mark.parametrize("name", ["old.json", "eu.2025-03-04.1.json"])
def test_a_renamed_record_is_refused(name, devices):
    (devices / FIRST).rename((devices / FIRST).with_name(name))
    assert "Restore" in refusal("check", devices)


def test_line_endings_are_no_edit(devices):
    write(devices, {FIRST: (devices / FIRST).read_bytes().replace(b"\n", b"\r\n")})
    assert filed(devices / "line/d.toml")["status"] == "unchanged"


@pytest.mark.parametrize(
    ("name", "options", "message"),
    [
        ("d.toml", ["--rules", "fc"], 'Did you mean "fcc"'),
        ("d.toml", ["--rules", "eu"], "not assessed under"),
        ("d.toml", ["--reference", " "], "--reference"),
        ("d.toml", ["--reference", "a\x1b[2J"], "--reference"),
        ("d.toml", ["--date", "2999-01-01"], "future"),
        ("d.toml", ["--date", "soon"], "--date"),
        ("bad.toml", [], "bad.toml:3"),
        ("_part.toml", [], "is a part"),
        ("missing.toml", [], "cannot be read"),
    ],
)
def test_bad_input_writes_nothing(name, options, message, tmp_path):
    write(tmp_path, {"d.toml": device(), "_part.toml": device(), "bad.toml": device(power="5")})
    usual = ("--rules", "fcc", "--reference", "R-1")
    assert message in refusal("record", tmp_path / name, *usual, *options)
    assert not (tmp_path / "_filed").exists()


def test_it_says_when_the_recorded_device_does_not_pass(tmp_path):
    assert "does not pass" in record(write(tmp_path, {"d.toml": device(power="50 W")}) / "d.toml")


def test_a_record_of_format_1_still_opens(tmp_path):
    """Never write this sample again: it stands for the records that users hold."""
    path = shutil.copytree(Path(__file__).parent / "format_1", tmp_path / "devices") / "hub.toml"
    assert (filed(path)["reference"], filed(path)["status"]) == ("R-100", "unchanged")
    path.write_text(path.read_text("utf-8").replace("17 dBm", "18 dBm"), "utf-8")
    assert filed(path)["status"] == "grown"
