# ruff: noqa: RUF001
import math

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from mkdocs_rfexposure.declarations.problems import BadValue
from mkdocs_rfexposure.declarations.values import quantities as q
from mkdocs_rfexposure.declarations.values.duty import read_duty

DOUBLE_DB = 3.0103


def spelt(table):
    return [(text, value) for value, texts in table.items() for text in texts]


POWERS_DBM = {
    17: ["17 dBm", "17dbm", "17 DBM", " 17  dBm ", "+17 dBm", "17. dBm", "1.7e1 dBm", "-13 dBW"],
    20: ["100 mW", "100mw", "0.1 W", ".1 w", "0,1 Watt", "100 milliwatts", "１００ ｍＷ", "100㎽"],
    20.37: ["20,37 dBm", "20.37\u00a0dBm", "20.37\u202fdBm", "20.37\u200b dBm"],
    -10: ["100 µW", "100 μW", "100 uW", "−10 dBm", "–10 dBm", "- 10 dBm", "－10 dBm", "0,100 mW"],
    30: ["1 000 mW", "1,000.0 mW", "1.000,0 mW", "1.000 W"],
    60: ["1 kW", "1 KW", "1,000,000 mW"],
}
SPANS_MHZ = {
    (2400, 2400): ["2.4 Ghz", "2400MHZ", "2,4 GHz", "2400 ㎒", "2.4㎓", "2400000 kHz"],
    (2412, 2462): [
        *(f"2412{sign}2462 MHz" for sign in ("-", " - ", "–", "—", "~", "～", "〜", " to ", "TO")),
        "2412 MHz - 2462 MHz",
        "2412MHz to 2462MHz",
        "2412 MHz-2462",
        "2.412-2.462 GHz",
        "2412 MHz – 2.462 GHz",
    ],
}
DISTANCES_CM = {
    20: ["20 cm", "200mm", "0.2 m", "0,2 M", "20 centimetres", "20 Centimeters", "20㎝"],
    0: ["0 mm", "-0 cm"],
    30.48: ["1 ft", "12 in", "12 inches", "1 foot"],
}


def duty_percent(text):
    return read_duty(text).long_run_percent


@pytest.mark.parametrize(("text", "level_dbm"), spelt(POWERS_DBM))
def test_power(text, level_dbm):
    assert q.read_power(text) == q.Level(pytest.approx(level_dbm))


@pytest.mark.parametrize(("text", "span_mhz"), spelt(SPANS_MHZ))
def test_frequency(text, span_mhz):
    assert q.read_span(text) == span_mhz


@pytest.mark.parametrize(("text", "distance_cm"), spelt(DISTANCES_CM))
def test_a_distance_is_exact_so_that_it_falls_on_the_right_side_of_20_cm(text, distance_cm):
    assert q.DISTANCE.read(text) == distance_cm


@pytest.mark.parametrize(
    ("text", "tolerance_db"),
    spelt(
        {
            1: [
                *("20 ± 1 dBm", "20±1dBm", "20 +/- 1 dBm", "20+-1 dBm", "20 dBm ± 1"),
                *("20 dBm ± 1 dB", "20 dBm (±1 dB)", "20 dBm ± 1 dbm", "100 mW ± 1 dB"),
                *("20 +1/-2 dBm", "20 dBm +1/−3 dB", "20 dBm +1 dB / -2 dB"),
            ],
            DOUBLE_DB: ["100 ± 100 mW", "100 mW ± 100 %", "20 dBm ± 100%"],
        }
    ),
)
def test_tolerance_written_into_the_power(text, tolerance_db):
    assert q.read_power(text)[:2] == pytest.approx((20, tolerance_db), abs=1e-4)


@pytest.mark.parametrize(
    "text", ["100 dBuV/m at 3 m", "100dBµV/m @3m", "100 dBμV/m@300 cm", "0.1 V/m AT 3 metres"]
)
def test_field_strength(text):
    assert q.read_field_strength(text) == q.Level(pytest.approx(100), distance_m=3)


@pytest.mark.parametrize(
    ("read", "text", "value"),
    [
        (q.read_gain_dbi, "2.39dbi", 2.39),
        (q.read_gain_dbi, "0 dBd", 2.15),
        (q.read_gain_dbi, "2 numeric", DOUBLE_DB),
        (q.read_tolerance_db, "±1.5 dB", 1.5),
        (q.read_tolerance_db, "+1/-2 dB", 1),
        (q.read_tolerance_db, "100 %", DOUBLE_DB),
        (duty_percent, "25％", 25),
        (duty_percent, "2/8", 25),
        (duty_percent, "1 : 8", 12.5),
        (duty_percent, "−10 dB", 10),
        (duty_percent, "36 s per hour", 1),
        (duty_percent, "500 µs/10 ms", 5),
        (duty_percent, "6 min every 1 d", 100 / 240),
        (q.SAR.read, "0.8 mW/g", 0.8),
        (q.DENSITY.read, "4 W/m²", 0.4),
        (q.DENSITY.read, "0.4 mW/cm^2", 0.4),
        (q.DENSITY.read, "400 uW/cm2", 0.4),
    ],
)
def test_other_quantities(read, text, value):
    assert read(text) == pytest.approx(value, abs=1e-4)


@pytest.mark.parametrize(
    ("read", "text", "advice"),
    [
        (q.read_power, "17", "no unit. Use dBm, dBW"),
        (q.read_power, "17 dB", "Use dBm"),
        (q.read_power, "100 MW", "Write mW"),
        (q.read_power, "100 ＭＷ", "Write mW"),
        (q.read_power, "1,250 mW", '"1.250 mW" or "1250 mW"'),
        (q.read_power, "1.2.3 mW", "one decimal point"),
        (q.read_power, "10² mW", "plain digits"),
        (q.read_power, "1½ W", "plain digits"),
        (q.read_power, "-1 mW", "above zero"),
        (q.read_power, "0 W", "above zero"),
        (q.read_power, "nan dBm", "not a number"),
        (q.read_power, "inf W", "not a number"),
        (q.read_power, "1e999 dBm", "out of range"),
        (q.read_power, "15-17 dBm", "Use dBm"),
        (q.read_power, "17 ± 1 dB", "no unit for the level"),
        (q.read_power, "17 ± -1 dBm", "out of range"),
        (q.read_power, "100 mW ± 1", "no unit"),
        (q.read_power, "1" * 500 + " mW", "too long"),
        (q.read_span, "2462-2412 MHz", "lower frequency first"),
        (q.read_span, "2412,2462 MHz", "one number or two"),
        (q.read_span, "902 928 MHz", "Use Hz"),
        (q.read_span, "2412-2462", "no unit"),
        (q.read_span, "0 MHz", "out of range"),
        (q.read_gain_dbi, "2 dB", "dBi .* or dBd"),
        (q.read_tolerance_db, "-1 dB", "out of range"),
        (duty_percent, "101 %", "to 100 %"),
        (duty_percent, "9/8", "to 100 %"),
        (duty_percent, "1/0", "out of range"),
        (duty_percent, "0.25", "no unit"),
        (duty_percent, "9.03 dB", "negative"),
        (duty_percent, "2 h per 30 min", "longer than its period"),
        (q.DISTANCE.read, "-1 mm", "out of range"),
        (q.LOSS.read, "-1 dB", "out of range"),
        (q.read_field_strength, "96 dBuV/m", "where it was measured"),
        (q.read_field_strength, "96 dBuV/m at 0 m", "needs a distance"),
    ],
)
def test_refusals_say_what_to_write(read, text, advice):
    with pytest.raises(BadValue, match=advice):
        read(text)


READERS = (
    *(q.read_power, q.read_span, q.read_field_strength, q.read_gain_dbi, q.read_tolerance_db),
    *(duty_percent, q.DISTANCE.read, q.LOSS.read, q.SAR.read, q.DENSITY.read),
)
NUMBERS = st.text("0123456789.,-e ٣２", min_size=1, max_size=6) | st.floats().map(str)
WORDS = st.sampled_from(
    "|dBm|mW|MW|dB|%|GHz|dBi|numeric|cm|V/m|W/m²|W/kg|±|+/-|-|to|/|@|(|)|dBuV/m at".split("|")  # noqa: SIM905
)
NEARLY_QUANTITIES = st.lists(st.tuples(NUMBERS, WORDS).map(" ".join), max_size=3).map("".join)


@settings(max_examples=300)
@given(st.text() | NEARLY_QUANTITIES)
def test_any_text_gives_finite_numbers_or_a_reason(text):
    for read in READERS:
        try:
            value = read(text)
        except BadValue as error:
            value = str(error)
        if isinstance(value, str):
            assert value.endswith(".")
        else:
            numbers = value if isinstance(value, tuple) else [value]
            assert all(math.isfinite(number) for number in numbers if number not in (None, ()))
