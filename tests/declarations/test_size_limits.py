import pytest

from tests.declarations.test_extends import refusal
from tests.support import MODE, device, radio

ANTENNAS = {f"a{i}": {"gain": "0 dBi"} for i in range(201)}


@pytest.mark.parametrize(
    ("module", "message"),
    [
        (device(radios={f"r{i}": radio() for i in range(101)}), "At most 100 "),
        (device(radios={"tx": {"modes": [MODE] * 2001}}), "At most 2,000 "),
        (device(gain=None, antenna="a1") | {"antennas": ANTENNAS}, "At most 200 "),
        (device(radios={"r" * 201: radio()}), "over 200 characters"),
        ("#" * 1_000_001, "over 1,000,000 bytes"),
    ],
    ids=["radios", "modes", "antennas", "name", "bytes"],
)
def test_a_file_over_a_limit_gets_that_message_alone(module, message):
    assert message in refusal({"simultaneous": [["r1", "r2"]], "colour": "red"}, module=module)
