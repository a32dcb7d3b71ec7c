"""A sound row raises nothing, and a slip in any figure is found with its cause.

The sound figures were worked out by hand, from OET Bulletin 65, KDB 447498 and the rules' tables.
"""

from random import Random
from typing import get_args

import pytest

from mkdocs_rfexposure.commands.verify import as_json, as_text
from mkdocs_rfexposure.importing.found import Found, FoundRow, Printed, Quantity
from mkdocs_rfexposure.verifying.against import differences
from mkdocs_rfexposure.verifying.report import verify
from tests.support import device, load, radio

ROW = {"frequency": "900 MHz", "power": "23 dBm", "gain": "6 dBi", "separation": "20 cm"}
NEAR = {"frequency": "2480 MHz", "power": "8.4 mW", "separation": "5 mm"}


def printed(text, is_input=False):
    quantity, number, *unit = text.split()
    digit = 10.0 ** -len(number.partition(".")[2])
    return Printed(quantity, float(number), "".join(unit), digit, quantity, is_input)


def row(*figures, inputs=(), label="", verdict="", **settings):
    settings = {key: value for key, value in (ROW | settings).items() if value}
    figures = [*map(printed, figures), *(printed(text, True) for text in inputs)]
    return FoundRow(2, "line 2", "tx", label, settings, figures, label, verdict)


def verified(*rows, rules="fcc", prose=()):
    return verify(Found(list(rows), rules=tuple(rules.split()), prose=list(prose)))


def causes(verification):
    return [check.cause for _, check in verification.slips]


@pytest.mark.parametrize(
    ("rules", "settings", "figures"),
    [
        ("fcc", {}, "power 199.5 mW, gain 3.98 numeric, gain 3.85 dBd, eirp 29.0 dBm, erp 0.484 W"),
        ("fcc", {}, "density 0.1581 mW/cm², limit 0.6 mW/cm², ratio 26.3 %, distance 10.27 cm"),
        ("fcc", {}, "density 1.58 W/m², limit 6, distance 20 cm"),
        ("fcc", {}, "erp 0.48 W, limit 0.461 W, ratio 1.041"),
        ("fcc", {}, "erp 484 mW, limit 1836 mW"),
        ("fcc", {"frequency": "824-849 MHz"}, "density 0.158 mW/cm², limit 0.566 mW/cm²"),
        ("fcc", {"duty_cycle": "25 %"}, "mean_power 49.9 mW, density 0.0395 mW/cm²"),
        ("fcc-d01", NEAR, "index 2.646, limit 3.0"),
        ("fcc-d01", NEAR, "index 2.5, limit 3"),
        ("fcc-d01", NEAR, "limit 10 mW"),
        ("fcc", {"population": "occupational"}, "limit 3.0 mW/cm²"),
        ("ised", {}, "eirp 0.794 W, limit 1.37 W"),
        ("eu", {}, "field 24.41 V/m, limit 41.25 V/m, ratio 0.350"),
        ("", {}, "density 1.58 W/m², limit 2.74 W/m²"),
    ],
)
def test_a_sound_row_raises_nothing(rules, settings, figures):
    verification = verified(row(*figures.split(", "), **settings), rules=rules)
    assert verification.follows
    assert verification.count == len(figures.split(", "))


@pytest.mark.parametrize(
    ("rules", "settings", "figure", "cause"),
    [
        ("fcc", {}, "power 23.0 mW", "mW is labelled dBm"),
        ("fcc", {}, "power 199.5 W", "W and mW"),
        ("fcc", {}, "gain 6.00 numeric", "dBi was used as a number"),
        ("fcc", {}, "eirp 484 mW", "ERP was used for EIRP"),
        ("fcc", {}, "erp 29.00 dBm", "EIRP was used for ERP"),
        ("fcc", {}, "density 0.0397 mW/cm²", "gain was left out"),
        ("fcc", {}, "density 0.2382 mW/cm²", "dBi was used as a number"),
        ("fcc", {}, "density 1.580 mW/cm²", "W/m² and mW/cm²"),
        ("fcc", {"tolerance": "1 dB"}, "density 0.1580 mW/cm²", "tolerance was left out"),
        ("fcc", {"tolerance": "1 dB"}, "tune_up 23.0 dBm", "tolerance was left out"),
        ("fcc", {"duty_cycle": "25 %"}, "density 0.1580 mW/cm²", "duty cycle was left out"),
        ("fcc", {}, "limit 3.0 mW/cm²", "occupational"),
        ("fcc", {}, "limit 1 mW/cm²", "wrong limit"),
        ("fcc", {}, "limit 0.45 mW/cm²", "limit of EU"),
        ("fcc", {}, "distance 5.14 cm", "gain was left out"),
        ("fcc-d01", NEAR, "index 0.265", "mm and cm"),
        ("fcc-d01", NEAR, "limit 7.5", "extremity"),
        ("eu", {}, "field 12.23 V/m", "gain was left out"),
        ("eu", {}, "ratio 0.592", "not squared"),
        ("fcc", {"label": "LTE Band 4"}, "density 0.158 mW/cm²", "outside LTE 4"),
    ],
)
def test_a_slip_is_found_with_its_cause(rules, settings, figure, cause):
    (found,) = causes(verified(row(figure, **settings), rules=rules))
    assert cause in found


def test_an_input_counts_to_its_digits_unless_it_is_whole():
    def follows(density, gain):
        inputs = [f"gain {gain}", "power 23 dBm", "separation 20 cm"]
        return verified(row(f"density {density} mW/cm²", inputs=inputs, gain=gain)).follows

    assert follows("0.1641", "6.1 dBi")  # 1.5 % over
    assert not follows("0.1650", "6.1 dBi")  # 2 % over
    assert not follows("0.1596", "6 dBi")  # 1 % over


def test_swapped_headings_and_rows_are_named():
    headings = verified(row("density 0.600 mW/cm²", "limit 0.158 mW/cm²"))
    assert all("heading is swapped" in cause for cause in causes(headings))
    rows = verified(row("limit 1.0 mW/cm²"), row("limit 0.6 mW/cm²", frequency="1900 MHz"))
    assert ["swapped with line" in cause for cause in causes(rows)] == [True, True]


def test_a_slip_that_is_carried_on_is_traced_to_its_start():
    first, second = causes(verified(row("power 150.0 mW", "density 0.1188 mW/cm²")))
    assert (first, second) == ("", 'it carries on the slip in "power"')


@pytest.mark.parametrize(("gain", "changes"), [("6 dBi", False), ("13 dBi", True)])
def test_it_says_whether_the_verdict_changes(gain, changes):
    (checked,) = verified(row("density 0.0397 mW/cm²", "limit 0.6", gain=gain)).rows
    assert checked.verdict_changes is changes


def test_a_pass_beside_sound_figures_that_exceed_does_not_follow():
    figures = "density 0.792 mW/cm²", "limit 0.6"
    assert not verified(row(*figures, gain="13 dBi", verdict="Pass")).follows
    assert verified(row(*figures, gain="13 dBi", verdict="Fail")).follows


def test_the_far_field_formula_is_checked_under_20_cm_with_a_note():
    verification = verified(row("density 0.632 mW/cm²", separation="10 cm"))
    assert verification.count == 1
    assert not verification.slips
    assert "20 cm or more" in verification.notes[0]


def test_a_figure_whose_input_is_missing_is_not_checked():
    verification = verified(row("power 199.5 mW", "density 9 mW/cm²", separation=None))
    assert (verification.follows, verification.count) == (True, 1)
    assert "--separation" in verification.unchecked[0]


@pytest.mark.parametrize(
    ("line", "follows"),
    [
        ("0.00064+0.0017=0.00234<1", [True]),
        ("The ratio = 0.030/0.768 + 0.118/0.768 = 0.193 < 1.0.", [True]),
        ("(12.2/61)² + (24.4/41.25)² = 0.39", [True]),
        ("5 % + 40 % = 0.45", [True]),
        ("0.0536 + 0.9454 = 0.9454", [False]),
        ("12.2/61 + 24.41/41.25 = 0.79", [True]),
        ("24.41/41.25 + 24.41/61 = 0.992", [False]),
        ("EIRP = 95.2 - 104.8 + 9.5 = 0.1, and 0.1/0 + 1 = 2.0", []),
    ],
)
def test_sums_in_the_text(line, follows):
    _, *sums = verified(row("field 24.41 V/m"), rules="eu", prose=[line]).rows
    assert [each.checks[0].follows for each in sums] == follows


def test_differences_from_a_declaration():
    radios = {
        "lora": radio(name="LoRa", frequency="890-910 MHz", power="22 dBm", gain="7 dBi"),
        "ble": radio(name="LE"),
    }
    rows = [
        row(label="LoRa", separation="25 cm"),
        row(label="LoRa", power="20 dBm", separation="25 cm"),
        row(label="Radar", frequency="24 GHz"),
    ]
    listed = differences(Found(rows), load(device(radios=radios)))
    assert [(d.mode, d.quantity, d.report, d.declaration, d.higher) for d in listed] == [
        ("Radar", "mode", None, None, "report"),
        ("lora LoRa", "power", 23, 22, "report"),
        ("lora LoRa", "gain", 6, 7, "declaration"),
        ("lora LoRa", "separation", 25, 20, "declaration"),
        ("ble LE", "mode", None, None, "declaration"),
    ]


@pytest.mark.parametrize("label", ["Zigbee", "802.11ac 20-40 MHz", "GSM 900", "LTE Band 8"])
def test_a_name_that_allows_the_frequency_raises_nothing(label):
    assert verified(row("density 0.158 mW/cm²", label=label)).follows


def test_wild_figures_never_stop_it():
    random = Random(1)
    units = ["", "dBm", "mW", "numeric", "dBi", "mW/cm²", "V/m", "cm", "%", "dB", "MHz"]
    numbers = ["0", "-3", "0.000", "1", "4000", "1e300", "0.5"]
    choices = {
        "frequency": ["10 kHz", "13.56 MHz", "50-2500 MHz", "2 GHz", "900 GHz", None],
        "power": ["-150 dBm", "0 dBm", "100 dBm"],
        "gain": ["-100 dBi", "2 dBi", "90 dBi", "max", None],
        "separation": ["0 mm", "5 mm", "10 cm", "100 m", "min"],
    }
    for _ in range(300):
        figures = [
            " ".join(map(random.choice, (get_args(Quantity), numbers, units))) for _ in range(9)
        ]
        settings = {key: random.choice(values) for key, values in choices.items()}
        verification = verified(row(*figures[1:], inputs=figures[:1], **settings), rules="")
        assert "Infinity" not in as_json(verification, None)
        assert list(as_text(verification, None))
