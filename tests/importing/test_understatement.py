"""Tables whose plain reading would give less exposure than they describe."""

import pytest

from tests.importing.tables import workbook


@pytest.mark.parametrize(
    ("heading", "cell", "attribute", "value"),
    [("Test Distance (m)", 3, "separation_cm", 20), ("Body loss (dB)", 8, "cable_loss_db", 0)],
)
def test_a_column_that_only_sounds_right_is_ignored(heading, cell, attribute, value, importer):
    (mode,) = importer.modes(f"Mode,Power (dBm),{heading}\nb,20,{cell}\n")
    assert getattr(mode, attribute) == value


def test_a_gain_is_not_filled_into_another_radio(importer):
    modes = importer.modes(
        "Mode,Power (dBm),Gain (dBi)\nBT,5,-3\n,6,\nWi-Fi,33,\n",
        gain="6 dBi",
        radios=("bt=BT", "wifi"),
    )
    assert [mode.feeds[0].gains[0][0].gain_dbi for mode in modes] == [-3, -3, 6]


@pytest.mark.parametrize(
    ("below", "option", "gain_dbi"),
    [
        ("", "9 dBi", 9),
        ("", "0 dBi", 1),
        ("", "max", 1),
        ("", None, 1),
        ("LTE antenna gain: 5 dBi\n", None, 5),
    ],
)
def test_a_gain_copied_from_another_technology_yields_to_a_higher(
    importer, below, option, gain_dbi
):
    table = "Mode,Power (dBm),Gain (dBi)\nBLE 1M,10,1\nBLE 2M,9,\nLTE B2,23,\nLTE B4,23,\n"
    modes = importer.modes(table + below, gain=option)
    assert [mode.feeds[0].gains[0][0].gain_dbi for mode in modes] == [1, 1, gain_dbi, gain_dbi]


@pytest.mark.parametrize(("above", "tolerance_db"), [("1", 2), ("3", 3), ("-", 2)])
def test_a_tolerance_copied_from_another_technology_does_too(importer, above, tolerance_db):
    table = f"Mode,Power (dBm),Tolerance (dB)\nBLE,10,{above}\nLTE B2,23,\n"
    assert importer.modes(table, tolerance="2 dB")[1].tolerance_db == tolerance_db


def test_a_unit_in_a_cells_format_counts(importer):
    def in_watts(sheet):
        sheet["B2"].number_format = '0 "W"'

    (mode,) = importer.modes(workbook([["Mode", "Power (dBm)"], ["b", 1]], in_watts))
    assert mode.level_db == 30


@pytest.mark.parametrize(
    ("table", "message"),
    [
        ("Mode,Power per chain (dBm)\nb,30", "power of one chain"),
        ("Mode,Ant 1 Power (dBm)\nb,20", "power of one chain"),
        ("Mode,Power (dBm),Gain (dBi),EIRP (dBm)\nb,20,2,38", "gives less than"),
    ],
)
def test_a_power_that_is_not_the_whole_is_refused(table, message, importer):
    assert message in importer.refusal(table)


def test_an_average_power_beside_a_duty_cycle_is_marked_for_the_review(importer):
    (mode,) = importer.modes("Mode,Average Power (dBm),Duty (%)\nb,20,10\n")
    assert mode.power_basis == "average"
