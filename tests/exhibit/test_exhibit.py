import math
import random
import re
from xml.etree import ElementTree

import pytest

from mkdocs_rfexposure.assessment.search import least_distance_cm
from mkdocs_rfexposure.exhibit import words
from mkdocs_rfexposure.exhibit.exhibit import exhibit_of
from mkdocs_rfexposure.exhibit.reference import reference_chapters
from mkdocs_rfexposure.exhibit.statements import statements
from mkdocs_rfexposure.formula.notation import as_mathml, as_text
from tests.crossing.devices import random_device
from tests.support import assessed, device, radio


def blocks(declaration, anchor=None):
    chapters = exhibit_of(assessed(declaration)).chapters
    return [
        block
        for chapter in chapters
        if anchor in (None, chapter.anchor)
        for block in chapter.blocks
    ]


def advice(declaration):
    return " ".join(
        item for block in blocks(declaration) if block.kind == "items" for item in block.items
    )


def statement(declaration, purpose="Integration and installation", language="en"):
    found = statements(assessed(declaration))
    return next(s.text for s in found if (s.purpose, s.language) == (purpose, language))


def worked_out(notation):
    """Does the arithmetic that a reader sees, with Python's own operators."""
    kind, *parts = notation
    if kind in ("number", "sign", "symbol", "word"):
        names = {"−": "-", "×": "*", "π": "math.pi", "log": "math.log10", "round": "half_up"}
        return names.get(parts[0], parts[0].replace("−", "-"))
    form = {
        "frac": "(({})/({}))",
        "power": "(({})**({}))",
        "root": "math.sqrt({})",
        "group": "({})",
    }
    return form.get(kind, "{}" * len(parts)).format(*map(worked_out, parts))


@pytest.mark.parametrize("seed", range(120))
def test_the_printed_numbers_of_a_worked_case_give_its_printed_results(seed):
    names = {
        "math": math,
        "floor": math.floor,
        "half_up": lambda value, n: math.floor(value * 10**n + 0.5 + 1e-9) / 10**n,
    }
    found = blocks(random_device(random.Random(seed)))
    for block in found:
        for svg in getattr(block, "svgs", ()):
            assert not re.search(
                r"nan|inf", ElementTree.tostring(ElementTree.fromstring(svg)).decode()
            )
        for label, (*_, numbers, result) in getattr(block, "lines", ()):
            printed = float(result[1][1].replace("−", "-"))
            assert eval(worked_out(numbers), names) == pytest.approx(printed, rel=6e-3, abs=1e-3), (
                label
            )
    assert any(block.kind == "table" for block in found)


def test_the_worked_case_is_the_worst_mode_in_symbols_and_numbers():
    modes = [
        *radio(name="weak")["modes"],
        *radio(name="strong", power="20 dBm", gain="3 dBi")["modes"],
    ]
    (working,) = blocks(device(radios={"tx": {"modes": modes}}), "fcc-working")
    sides = dict(working.lines)["Power density"]
    assert "strong" in working.caption
    assert [as_text(side) for side in sides[:3]] == [
        "S",
        "EIRP/(4 × π × d²)",
        "199.53/(4 × π × 20²)",
    ]
    assert "<mfrac>" in as_mathml(sides[1])


def test_only_sections_columns_and_limit_rows_that_apply_are_shown():
    exhibit = exhibit_of(assessed(device()))
    assert "fcc-sets" not in [chapter.anchor for chapter in exhibit.chapters]
    headings = {
        column.heading for block in blocks(device()) for column in getattr(block, "columns", ())
    }
    assert not headings & {"Duty (%)", "Cable loss (dB)", "Chains", "Unrounded index", "Cap (dBm)"}
    (limits,) = (block for block in blocks(device(), "fcc-limits") if block.kind == "table")
    assert [row[0] for row in limits.rows] == ["1,500–100,000"]


def test_d01_shows_the_unrounded_index_beside_the_rounded():
    (table,) = blocks(
        device("5 mm", ["fcc-d01"], frequency="2480 MHz", power="9.49 mW"), "fcc-d01-modes"
    )
    cells = dict(zip((column.heading for column in table.columns), table.rows[0], strict=True))
    # 9 / 5 × √2.48 = 2.83, and 9.49 / 5 × √2.48 = 2.989.
    assert (cells["Value (index)"], cells["Unrounded index"]) == ("2.8", "2.989")


@pytest.mark.parametrize(
    ("declared", "parts"),
    [
        # 3060 × (d / 20)^1.905 reaches 4 mW at 0.613 cm.
        (
            device("5 mm", frequency="2480 MHz", power="4 mW"),
            ["1.7 dB less power", "0.7\u00a0cm", "SAR"],
        ),
        (device("10 cm", method={"fcc": "mpe"}), ["needs a separation of 20 cm or more", "pinned"]),
        (device(frequency="120 GHz"), ["no method applies", "100 GHz"]),
        (device("5 mm", measured_density="0.1 mW/cm2"), ["a SAR result for use within 20 cm"]),
        (
            device(
                "5 mm",
                radios={
                    "nfc": radio(frequency="13.56 MHz", power="0.5 mW"),
                    "bt": radio(power="1 mW"),
                },
            ),
            ["no sum", "nfc main"],
        ),
    ],
)
def test_a_device_that_does_not_pass_is_told_why_and_what_would_help(declared, parts):
    assert [part for part in parts if part not in advice(declared)] == []


def test_a_pinned_one_milliwatt_term_is_called_lab_practice():
    weak = radio(power="0.4 mW", method={"fcc": "1mw"})
    texts = [b.text for b in blocks(device("5 mm", radios={"a": weak, "b": weak}), "fcc-limits")]
    assert any("lab practice" in text for text in texts)


@pytest.mark.parametrize(
    ("ratio", "text", "share"), [(1.00001, "1.0001", "100.1"), (1, "1.0000", "100.0")]
)
def test_a_failing_ratio_never_shows_as_one(ratio, text, share):
    assert (words.ratio_text(ratio), words.percent(ratio)) == (text, f"{share}\u00a0%")


@pytest.mark.parametrize(
    ("distance_cm", "text"), [(20.32, "20.4"), (0.1 + 0.2, "0.3"), (20, "20"), (0, "0")]
)
def test_a_least_distance_rounds_up(distance_cm, text):
    assert words.least_cm(distance_cm) == f"{text}\u00a0cm"


def test_a_statements_gains_can_all_be_used_at_once():
    # Alone, 30 dBm at 20 cm may have 10 log(4π × 400 / 1000) = 7.012 dBi.
    assert "7.01 dBi at 2450 MHz" in statement(device(power="30 dBm", gain="max"))
    assert "0.00 dBi at 2450 MHz" in statement(device(power="30 dBm"))
    two = device(
        radios={"a": radio(power="30 dBm", gain="1 dBi"), "b": radio(power="30 dBm", gain="max")}
    )
    # 10 log((5026.5 − 1258.9) / 1000) = 5.76 dBi is left for b.
    assert "1.00 dBi at 2450 MHz (a); 5.76 dBi at 2450 MHz (b)" in statement(two)


def test_a_statement_keeps_within_the_grant_and_names_the_label():
    declared = device(rules=["fcc", "ised"]) | {"fcc_id": "EXAMPLE-1", "ic_id": "0-EX"}
    declared["grant"] = {"separation": "20 cm", "antennas": [{"gain": "2.5 dBi"}]}
    assert "2.50 dBi" in statement(declared)
    assert "“Contains FCC ID: EXAMPLE-1”" in statement(declared)
    assert "2,50 dBi à 2450 MHz" in statement(declared, language="fr")


def test_the_reference_prints_the_tables_that_calculate():
    tables = {
        b.caption: b.rows for c in reference_chapters() for b in c.blocks if b.kind == "table"
    }
    # 47 CFR 1.1310(e)(1), Table 1.
    general = tables["47 CFR 1.1310(e)(1), Table 1: general population"]
    assert general[1] == ["1.34–30", "824/f", "2.19/f", "180/f²", "30"]
    assert (
        tables["RSS-102 reference levels: uncontrolled environment"][3][3] == "0.02619 × f^0.6834"
    )


def test_a_verdict_on_a_solved_gain_says_so_in_the_conclusion_and_the_manual():
    # 10 log(4π × 400 / 1000) = 7.012 dBi.
    declared = device(power="30 dBm", gain="max")
    assert (
        "only up to an antenna gain of 7.01\u00a0dBi" in exhibit_of(assessed(declared)).conclusion
    )
    assert "7.01 dBi" in statement(declared, "User manual")


@pytest.mark.parametrize(
    ("declared", "condition", "in_the_manual"),
    [
        (
            device(population="occupational"),
            "For trained workers only",
            "The public needs more distance",
        ),
        (
            device("0 mm", power="0.5 mW", body="extremity"),
            "At hands, wrists, feet and ankles only",
            "ankles only",
        ),
        (
            device(radios={"a": radio(), "b": radio(gain="max")}) | {"simultaneous": []},
            "Maximum antenna gain applies (b)",
            "must not transmit at the same time",
        ),
        (
            device() | {"grant": {"separation": "25 cm"}},
            "Outside a module's grant (tx: the separation is under the granted 25 cm)",
            "at least 20\u00a0cm",
        ),
    ],
)
def test_what_a_pass_depends_on_goes_with_it(declared, condition, in_the_manual):
    assert exhibit_of(assessed(declared)).conditions == condition
    assert in_the_manual in statement(declared, "User manual")
    assert "contact with the body" not in statement(declared, "User manual")


@pytest.mark.parametrize(
    ("declared", "words"),
    [
        (device(gain=None, chains=["2 dBi", "7 dBi"]), "7.00 dBi"),
        (
            device(gain="6 dBi") | {"grant": {"antennas": [{"type": "Dipole", "gain": "3 dBi"}]}},
            "6.00 dBi",
        ),
        (device(duty_cycle="10 %"), "duty cycle must not exceed: 10\u00a0%"),
    ],
)
def test_integrators_are_told_what_was_assessed(declared, words):
    assert words in statement(declared)


def test_a_least_distance_holds_for_a_radio_with_its_own_separation_too():
    uhf = radio(frequency="450 MHz", power="4 W", separation="60 cm")
    (result,) = assessed(device(radios={"wifi": radio(), "uhf": uhf})).rule_sets.values()
    # sqrt((4000 / 0.3 + 10) / 4π) = 32.59 cm.
    assert least_distance_cm(result.views[0]) == 32.6


def test_advice_for_many_failing_modes_counts_those_that_it_does_not_explain():
    modes = [radio(name=f"m{number}", power="40 dBm")["modes"][0] for number in range(30)]
    text = advice(device(radios={"tx": {"modes": modes}}))
    assert (text.count("less power"), "18 more" in text) == (1, True)
