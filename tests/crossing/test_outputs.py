"""The workbook and the checker agree with `check`, also after an edit."""

from itertools import islice
from typing import NamedTuple

from mkdocs_rfexposure import DeclarationError
from mkdocs_rfexposure.downloads.workbook.device import device_workbook
from mkdocs_rfexposure.formula.expression import NONE
from mkdocs_rfexposure.rules.inputs import DEVICE_SEPARATION_CM
from tests.crossing.editing import (
    host_of,
    is_measured,
    is_radiated,
    modes_of,
    number,
    shifted,
    spelled_out,
    with_solved_separation,
)
from tests.crossing.running import assessed_host, cases_met, require, shuffled
from tests.downloads.sheets import Live, block
from tests.pages.checking import differences
from tests.support import assessed, device, radio, toml

# By the checker's name for an input.
HEADINGS = {
    "power": "Power (dBm)",
    "gain": "Antenna gain (dBi)",
    "cable_loss": "Cable loss (dB)",
    "duty": "Duty cycle",
}


class Edit(NamedTuple):
    name: str
    value: float
    rows: list
    declaration: dict
    """The one that has the same edit."""


def _mode_edits(mode, step):
    """Yields an input's name, its new value, and the keys that declare that."""
    for key in ("power", "eirp", "erp"):
        if isinstance(level := mode.get(key), str) and level.endswith("dBm"):
            yield "power", number(shifted(level, step)), {key: shifted(level, step)}
    if "power" in mode and isinstance(gain := mode.get("gain"), str) and gain != "max":
        yield "gain", number(shifted(gain, step / 4)), {"gain": shifted(gain, step / 4)}
    if "power" in mode and not is_radiated(mode):
        yield "cable_loss", 0.5, {"cable_loss": "0.5 dB"}
    duty = mode.get("duty_cycle")
    if "power" in mode and " per " not in str(duty) and not isinstance(duty, dict):
        yield "duty", 0.4, {"duty_cycle": "40 %"}


def edits(declaration, assessment, seed):
    found, step, shared = {}, 4 if seed % 2 else -4, False
    for index, (owner, mode) in enumerate(modes_of(spelled_out(declaration))):
        rows = [n for n, row in enumerate(assessment.rows) if row.mode.key == (owner, mode["name"])]
        shared |= bool(rows) and "separation" not in mode
        for name, value, keys in _mode_edits(mode, step) if rows else ():
            edited = spelled_out(declaration)
            modes_of(edited)[index][1].update(keys)
            found[name, owner, mode["name"]] = Edit(name, value, rows, edited)
    if shared and isinstance(old := declaration["separation"], str) and old != "min":
        distance_cm = round(number(old) * (0.6 if step > 0 else 4), 3)
        edited = spelled_out(declaration) | {"separation": f"{distance_cm} cm"}
        found["separation"] = Edit("separation", distance_cm, [0], edited)
    return [found[key] for key in shuffled(seed, found)]


def after(declaration, edited):
    """A lab's result is for the mode as it was declared, so only a host can say the edit."""
    if any(is_measured(mode) for _, mode in modes_of(edited)):
        return assessed_host(declaration, host_of(declaration, edited)), "host"
    return assessed(edited), "one file"


def test_the_workbook_agrees(tmp_path):
    def check(declaration, seed):
        assessment = assessed(declaration)
        sheet = Live(device_workbook(assessment), tmp_path)
        found = sheet.disagreements(assessment)
        require(not found, "the workbook differs", found)
        if assessment.sheet[DEVICE_SEPARATION_CM] != [NONE]:
            # A least separation that takes a search stays as it is until the reader types another.
            declaration = with_solved_separation(declaration, assessment.to_dict())
        # Only an input that has a column in the first block is edited.
        columns = block(sheet.book["Inputs"], "Declared modes")
        offered = {"separation", *(name for name in HEADINGS if HEADINGS[name] in columns)}
        for edit in [e for e in edits(declaration, assessment, seed) if e.name in offered][:1]:
            try:
                expected, through = after(declaration, edit.declaration)
            except DeclarationError:
                continue
            if edit.name == "separation":
                sheet.set(*sheet.cell_named("separation_cm"), edit.value)
            else:
                # The mode's other rows follow its first.
                sheet.edit(HEADINGS[edit.name], edit.rows[0], edit.value)
            if through == "host":
                found = [] if sheet.verdict == expected.verdict else [sheet.verdict]
            else:
                found = sheet.disagreements(expected)
            what = f"the workbook differs from {through} after {edit.name}"
            require(not found, what, toml(edit.declaration), found)
            yield from (edit.name, through)

    assert cases_met(check, 20) >= {*HEADINGS, "separation", "host", "one file"}


def test_the_checker_agrees(in_browser):
    def check(declaration, seed):
        assessment = assessed(declaration)
        found = differences(in_browser(assessment, {})["answers"], assessment)
        require(not found, "the checker differs", found)
        # The checker keeps a solved separation until the reader types another.
        settled = with_solved_separation(declaration, assessment.to_dict())
        for edit in islice(edits(settled, assessment, seed), 2):
            try:
                expected, through = after(settled, edit.declaration)
            except DeclarationError:
                continue
            typed = {"input": edit.name, "rows": edit.rows, "value": edit.value}
            answers = in_browser(assessment, {"edits": [typed]})["answers"]
            if through == "host":
                verdicts = {answer["id"]: answer["verdict"] for answer in answers}
                found = [v for v in verdicts.items() if v[1] != expected.rule_sets[v[0]].verdict]
            else:
                found = differences(answers, expected)
            what = f"the checker differs from {through} after {edit.name}"
            require(not found, what, toml(edit.declaration), found)
            yield from (edit.name, through)

    assert cases_met(check, 20) >= {*HEADINGS, "separation", "host", "one file"}


def test_a_shared_separation_moves_the_workers_too(in_browser, tmp_path):
    """At 20 cm the workers' sum is (22.6 W + 4.5 W) / (4π 400 cm²) / 5 mW/cm² = 1.08."""
    both = {"general": "300 cm", "occupational": "20 cm"}
    radios = {"a": radio(power="22.6 W", separation=both), "b": radio(power="4.5 W")}
    declared = assessed(device("100 cm", radios=radios))
    sheet = Live(device_workbook(declared), tmp_path)
    sheet.set(*sheet.cell_named("separation_cm"), 20)
    typed = {"input": "separation", "rows": [0], "value": 20}
    (answer,) = in_browser(declared, {"edits": [typed]})["answers"]
    checked = assessed(device("20 cm", radios=radios)).verdict
    assert (checked, sheet.verdict, answer["verdict"]) == ("exceeds",) * 3
