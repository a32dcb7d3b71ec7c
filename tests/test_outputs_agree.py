"""Page, workbook and each PDF of the example portal show the figures of its JSON."""

import json
import shutil

import pytest

from mkdocs_rfexposure.exhibit.words import figure, greatest_dbi, least_cm, ratio_text
from mkdocs_rfexposure.rules import RULE_SETS
from tests.downloads.sheets import opened, same
from tests.sites import build, project, text_of
from tests.support import REPOSITORY


@pytest.fixture(scope="module")
def assessments(tmp_path_factory):
    folder = project(tmp_path_factory.mktemp("agree"), {}, {"pdf": True})
    shutil.copytree(REPOSITORY / "devices", folder / "devices", dirs_exist_ok=True)
    site = build(folder) / "devices"
    return [
        (site / device["id"], device["fingerprint"], rule_id, assessment)
        for device in json.loads((site / "results.json").read_text("utf-8"))["devices"]
        for rule_id, assessment in device["assessments"].items()
    ]


def printed(assessment):
    for mode in assessment["modes"]:
        yield from (figure(mode[key]) for key in ("value", "limit", "e_v_m") if mode[key])
        yield ratio_text(mode["ratio"])
    yield from (ratio_text(together["sum"]) for together in assessment["sets"])
    conditions = assessment["conditions"]
    yield from (greatest_dbi(antenna["max_gain_dbi"]) for antenna in conditions["antennas"])
    yield " ".join(least_cm(conditions["distance_cm"]).split())


def test_page_and_pdf_print_every_figure(assessments):
    assert len(assessments) > 15
    for folder, fingerprint, rule_id, assessment in assessments:
        for file in (folder / "index.html", folder / f"{folder.name}-{rule_id}.pdf"):
            text = text_of(file)
            assert [f for f in (fingerprint, *printed(assessment)) if f not in text] == [], file


def test_each_rule_sets_sheet_holds_every_figure(assessments):
    for folder, _, rule_id, assessment in assessments:
        book = opened((folder / f"{folder.name}.xlsx").read_bytes(), values=True)
        rows = list(book[RULE_SETS[rule_id].name].values)
        for mode in assessment["modes"]:
            wanted = [mode[key] for key in ("mode", "value", "limit", "ratio", "verdict")]
            assert any(
                str(row[1]).startswith(mode["mode"])
                and all(any(same(cell, value) for cell in row) for value in wanted[1:])
                for row in rows
            ), (folder.name, rule_id, wanted)
        cells = [cell for row in rows for cell in row]
        for together in assessment["sets"]:
            assert any(same(cell, together["sum"]) for cell in cells), (folder.name, rule_id)
        text = " ".join(map(str, cells))
        assert least_cm(assessment["conditions"]["distance_cm"]) in text
