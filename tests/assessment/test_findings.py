import pytest

from mkdocs_rfexposure import assess, load_device
from mkdocs_rfexposure.declarations.values.finding_codes import Code
from tests.support import ALL_RULES, assessed, device, radio, write


def warnings(declaration):
    return [
        finding.code for finding in assessed(declaration).findings if finding.level == "warning"
    ]


def in_turns(duty):
    each = radio(power="39 dBm", duty_cycle=duty, duty_basis="Time slots")
    return device(radios={"a": each, "b": each}) | {"simultaneous": []}


# Each pair lies on the two sides of its line, which the comment works out.
CASES = [
    ("duty-without-basis", device(duty_cycle="99 %"), device(duty_cycle="2/8", duty_basis="TDMA")),
    (
        "duty-on-average-power",
        device(duty_cycle="50 %", duty_basis="TDD", power_basis="average"),
        device(duty_cycle="50 %", duty_basis="TDD", power_basis="peak"),
    ),
    (
        "measured-above-tune-up",
        device(power="17 ± 1 dBm", measured_power="18.01 dBm"),
        device(power="17 ± 1 dBm", measured_power="18 dBm"),
    ),
    # 20 dBm + 5.15 dBi is 23 dBm ERP, whatever the duty cycle.
    (
        "over-cap",
        device(
            power="20 dBm", gain="5.16 dBi", erp_limit="23 dBm", duty_cycle="1 %", duty_basis="TDD"
        ),
        device(power="20 dBm", gain="5.15 dBi", erp_limit="23 dBm"),
    ),
    (
        "over-cap",
        device("1 m", band="LTE 4", frequency=None, power="31 dBm"),
        device("1 m", ["eu"], band="LTE 4", frequency=None, power="31 dBm"),
    ),
    # 1.1 W/kg reaches 1.6 with 1.63 dB more power.
    (
        "unscaled-measurement",
        device("5 mm", power="24 dBm", measured_power="22.3 dBm", measured_sar="1.1 W/kg"),
        device("5 mm", power="24 dBm", measured_power="22.4 dBm", measured_sar="1.1 W/kg"),
    ),
    (
        "sar-at-a-distance",
        device("1 m", measured_sar="1 W/kg"),
        device("10 mm", measured_sar="1 W/kg"),
    ),
    # λ/2π at 146 MHz is 32.68 cm.
    ("near-field", device("32 cm", frequency="146 MHz"), device("33 cm", frequency="146 MHz")),
    # At 20 cm the limit allows 3023 mW at 902 MHz and 3110 mW at 928 MHz.
    (
        "band-edge",
        device(frequency="928 MHz", power="3050 mW") | {"accept": {"thin-margin": "Reviewed"}},
        device(frequency="928 MHz", power="3000 mW") | {"accept": {"thin-margin": "Reviewed"}},
    ),
    # The limit at 20 cm allows 37.01 dBm.
    ("thin-margin", device(power="36.55 dBm"), device(power="36.5 dBm")),
    (
        "thin-margin",
        device(radios={"a": radio(power="33.6 dBm"), "b": radio(power="33.6 dBm")}),
        device(radios={"a": radio(power="33.6 dBm"), "b": radio(gain="max")}),
    ),
    (
        "occupational-portable",
        device("19 cm", population="occupational"),
        device(population="occupational"),
    ),
    # Each radio is at 1.58 times the limit while on, so in turns they may take 63 % of the time.
    ("turns-add-up", in_turns("32 %"), in_turns("31 %")),
    # 47 CFR 1.1307(b)(3)(i)(B) gives 2.74 mW at 5 mm, which at -6 dBi is an EIRP of -1.62 dBm.
    (
        "gain-assumed",
        device("5 mm", power=None, gain=None, eirp="-1.5 dBm"),
        device("5 mm", power=None, gain=None, eirp="-1.7 dBm"),
    ),
    (
        "field-strength-near-field",
        device("0 mm", frequency="360 kHz", power=None, field_strength="-5 dBuV/m at 300 m"),
        device("0 mm", frequency="13.56 MHz", power=None, field_strength="-5 dBuV/m at 300 m"),
    ),
    (
        "field-strength-near-field",
        device("0 mm", frequency="360 kHz", power=None, erp="-20 dBm"),
        device("0 mm", frequency="360 kHz", power="-20 dBm"),
    ),
    (
        "mixed-procedures",
        device(rules=["fcc-d01", "fcc"]),
        device(rules=["fcc-d01", "ised", "ised-5"]),
    ),
    (
        "outside-grant",
        device() | {"grant": {"separation": "21 cm"}},
        device() | {"grant": {"separation": "20 cm"}},
    ),
]


@pytest.mark.parametrize(("code", "raising", "sound"), CASES, ids=[case[0] for case in CASES])
def test_each_finding_is_raised_only_past_its_line_and_can_be_accepted(code, raising, sound):
    assert warnings(raising) == [code]
    assert warnings(sound) == []
    accepted = raising | {"accept": raising.get("accept", {}) | {code: "Our reason"}}
    assert warnings(accepted) == []
    assert {"code": code, "reason": "Our reason"} in assessed(accepted).to_dict()["accepted"]


@pytest.mark.parametrize("rule", ALL_RULES)
@pytest.mark.parametrize("separation", ["10 mm", "20 cm", "min"])
def test_a_sound_plain_declaration_raises_no_warning(rule, separation):
    assert warnings(device(separation, [rule], power="2 mW")) == []


@pytest.mark.parametrize(
    ("declared", "raised"),
    [
        (device(), False),
        (device("10 mm"), False),
        (device("10 mm", body="extremity"), True),
        (device("10 mm", ["ised"]), True),
        (device(rules=["ised-5"]), False),
        (device("10 mm", ["eu"]), False),
        (device("10 mm", ["eu"], {"a": radio(), "b": radio()}), True),
    ],
)
def test_a_verdict_on_an_unconfirmed_figure_is_information(declared, raised):
    levels = [f.level for f in assessed(declared).findings if f.code == Code.UNCONFIRMED_FIGURE]
    assert levels == ["info"] * raised


@pytest.mark.parametrize(
    ("host", "codes"),
    [
        ({"antennas": {"big": {"gain": "9 dBi"}}}, ["unused-antenna"]),
        ({"radios": {"tx": {"modes": [{"name": "main", "power": "1 mW"}]}}}, []),
    ],
)
def test_what_a_host_is_warned_of(host, codes, tmp_path):
    module = device(measured_power="10 mW")
    write(
        tmp_path,
        {"module.toml": module, "host.toml": {"name": "Host", "extends": "module.toml", **host}},
    )
    assert [
        finding.code for finding in assess(load_device(tmp_path / "host.toml")).findings
    ] == codes
