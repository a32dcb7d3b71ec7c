"""No choice of column, unit or decimal mark may understate exposure unseen."""

import pytest


@pytest.mark.parametrize(
    ("headings", "cells", "maximum_dbm"),
    [
        ("Power (dBm)", "17", 17),
        ("POWER [DBM]", "17", 17),
        ("Output power in W", "0.1", 20),
        ("tx_power_mw", "100", 20),
        ("Power", "100 mW", 20),
        ("Power (dBm)", "17±1 dB", 18),
        ("Power (dBm)", "17 +1/-2", 18),
        ("Power (dBm) w/ tolerance,Tolerance (dB)", "18,1", 18),
        ("Power without tolerance (dBm),Tolerance (dB)", "17,1", 18),
        ("Target power (dBm),Tolerance (dB)", "17,±1", 18),
        ("Target (dBm),Tolerance (dB),Tune-up (dBm)", "17,1,18", 18),
        ("Tune-up target (dBm),Tune-up max (dBm)", "17,18", 18),
        ("Conducted power (dBm),Tune-up limit (dBm)", "16.2,18", 18),
        ("Output power (dBm),Tune up tolerance (dBm)", "16.2,17±1", 18),
        ("Output power (dBm),Tune-up tolerance (dBm),Max tune-up (dBm)", "16.2,17±1,18", 18),
        ("Ant 1 power (dBm),Ant 2 power (dBm),Tune-up (dBm)", "14,14,18", 18),
        ("Peak power (dBm),Average power (dBm)", "20,17", 20),
        ("Average EIRP (dBm),Max EIRP (dBm)", "17,20", 20),
        ("Target power (dBm),Max power (dBm)", "17,18", 18),
        ("Target (dBm),Max (dBm)", "17,18", 18),
        ("Ant 1 power (dBm),Power of both antennas (dBm)", "17,20", 20),
        ("Power (dBm)", "≤33", 33),
        ("Power (dBm)", "15~18", 18),
        ("Power (dBm)", "-6 to -3", -3),
        ("Min power (dBm),Max power (dBm)", "0,18", 18),
        ("Power (dBm),Power (W)", "17.5,0.1", 17.5),
        ("Power (dBm/MHz),Power consumption (W),Power limit (dBm),Power (dBm)", "1,2,30,18", 18),
    ],
)
def test_the_tune_up_maximum_is_found(importer, headings, cells, maximum_dbm):
    (mode,) = importer.modes(f"Mode,{headings}\nx,{cells}\n")
    assert mode.level_db + mode.tolerance_db == pytest.approx(maximum_dbm)


@pytest.mark.parametrize(
    ("headings", "cells", "field", "value"),
    [
        ("Power (dBm),Cable loss (dB)", "1,2", "cable_loss_db", 2),
        ("Power (dBm),Return loss (dB)", "1,15", "cable_loss_db", 0),
        ("Power (dBm),Gain incl. loss (dBi),Cable loss (dB)", "1,1,2", "cable_loss_db", 0),
        ("Power (dBm),Duty factor (dB),Duty cycle (%)", "1,6,25", "duty", (25, ())),
        ("Power (dBm),Duty cycle", "1,1:8", "duty", (12.5, ())),
        ("Time-averaged power (dBm),Duty cycle (%)", "1,25", "duty", (100, ())),
        ("Power (dBm),Safe distance (cm)", "1,90", "separation_cm", 20),
        ("EIRP (dBm),Measurement distance (m)", "1,3", "separation_cm", 20),
        ("Power (dBm),Distance in air (mm)", "1,5", "separation_cm", 0.5),
        ("Tune-up (dBm),Measured power (dBm)", "3,2", "measured_power_dbm", 2),
        ("ERP (dBm)", "3", "power_kind", "erp"),
        ("Power (dBm),Low (MHz),High (MHz)", "1,902,928", "spans", ((902, 928),)),
        ("Power (dBm),Frequency (MHz)", "1,2.4/5 GHz", "spans", ((2400, 2400), (5000, 5000))),
    ],
)
def test_other_columns(importer, headings, cells, field, value):
    (mode,) = importer.modes(f"Mode,{headings}\nx,{cells}\n")
    assert getattr(mode, field) == value


@pytest.mark.parametrize(
    ("headings", "cells", "remedy"),
    [
        ("Power", "17", "--power-unit"),
        ("Power (dBm / mW)", "17", "--power-unit"),
        ("POWER (MW)", "17", "Write mW"),
        ("Power (dBm),Gain (dB)", "1,2", "Write dBi"),
        ("Power (dBm),Distance in air", "1,5", "names no unit"),
        ("Power A (dBm),Power B (dBm)", "17,20", '--column "power=HEADING"'),
        ("Chain power (dBm),Total power (mW)", "17,100", 'lower than "Total power (mW)"'),
        ("Power (dBm),Gain A (dBi),Gain B (dBd)", "1,2,2", 'lower than "Gain B (dBd)"'),
        ("Power (dBm),Gain (dBi),Beamforming gain (dB)", "1,2,3", "--column"),
        ("Target (dBm),Tolerance (dB),Max (dBm)", "16,1,18", '--column "tune_up=Max (dBm)"'),
        ("Target (dBm),Tolerance (dB),Tune-up (dBm)", "17,2,18", "below the target"),
        ("Power (dBm),Tolerance (dB)", "17±1,2", "less than the row's tolerance"),
        ("Power (dBm),Tolerance (dB)", "17,", "--tolerance"),
        ("Power (dBm),Tune-up tolerance (dBm)", "16,17", "looks like a power"),
        ("Power (dBm),Gain (dBi)", "±1,2", "not a number"),
        ("Power (dBm),Low (MHz),High (MHz)", "1,902,", "only one end"),
        ("Power (dBm)", "17,5", "more cells than the header"),
    ],
)
def test_doubt_is_refused_with_its_remedy(importer, headings, cells, remedy):
    assert remedy in importer.refusal(f"Mode,{headings}\nx,{cells}\n")


def test_columns_and_units_can_be_named(importer):
    table = "Mode,Leistung,Peak power (dBm),Loss (dB)\nx,100,3,9\n"
    (mode,) = importer.modes(table, columns=("power=leistung", "ignore=Loss (dB)"), power_unit="mW")
    assert (mode.level_db, mode.cable_loss_db) == (20, 0)
    assert "no column" in importer.refusal(table, columns=("gain=Gewinn",))


@pytest.mark.parametrize(
    ("cells", "decimal", "level_dbm", "separation_cm"),
    [
        ("1.000;0,2", "comma", 30, 20),
        ("1,000;0.200", "comma", 0, 20),
        ("1,000;0,200", "point", 30, 20),
        ("1.000;0.2", None, 0, 20),
        ("0,100;0,25", None, -10, 25),
    ],
)
def test_decimal_marks(importer, cells, decimal, level_dbm, separation_cm):
    (mode,) = importer.modes(f"Mode;Power (mW);Distance (m)\nx;{cells}\n", decimal=decimal)
    assert (mode.level_db, mode.separation_cm) == (level_dbm, separation_cm)


@pytest.mark.parametrize("cells", ["1,000;1", "1.000;0,2", "1.000;0,200", "1.000;1"])
def test_a_mark_that_could_be_either_is_refused(importer, cells):
    assert "--decimal" in importer.refusal(f"Mode;Power (mW);Distance (m)\nx;{cells}\n")
