"""Hosts in which one radio's declaration stands for several radios."""

import pytest

from mkdocs_rfexposure import assess, load_device
from tests.declarations.test_extends import host, on_mode, on_radio, over, refusal
from tests.support import device, radio, write

CHIP = {"radios": {"tx": radio(power="29 dBm", gain="6 dBi")}}
A = over("chip", {"name": "A", "fcc_id": "ID-A", "separation": "20 cm"})
B = A | {"name": "B", "fcc_id": "ID-B"}
BOTH = ["tx #1", "tx #2"]
COMBO = {"radios": {"tx": radio(), "bt": radio()}}


def listing(names, **keys):
    return {"extends": [f"{name}.toml" for name in names.split()], **keys}


def built(names, keys=None, **parts):
    return host(listing(names) | (keys or {}), **{"chip": CHIP, "a": A, "b": B} | parts)


def sets(read):
    return {" ".join(sorted(members)).replace(" #", "") for members in read.sets}


@pytest.mark.parametrize(
    ("names", "copies"),
    [
        *[(names, 1) for names in ("a", "chip a", "a tweak", "tweak other")],
        *[(names, 2) for names in ("a b", "a a", "a variant", "variant a", "tweak b", "pair")],
        *[(names, 3) for names in ("a b a", "pair a")],
        ("pair pair", 4),
    ],
)
def test_each_module_brings_its_own_radio(names, copies):
    read = built(
        names,
        tweak=over("a", {"cable_loss": "0 dB"}),
        other=over("a"),
        variant=over("a", {"name": "V", "separation": "20 cm"}),
        pair=listing("a b", name="Pair"),
    )
    assert len(read.radios) == copies
    # 35 dBm over a sphere of 20 cm is 0.629 mW/cm², and 47 CFR 1.1310 allows 1.
    sums = [each.sum for each in assess(read).rule_sets["fcc"].sets]
    assert sums == [pytest.approx(0.629 * copies, rel=1e-3)] * (copies > 1)


def test_a_modules_settings_and_antennas_stay_with_its_copy():
    chip = {"radios": {"tx": radio(gain=None, antenna="x")}, "antennas": {"x": {"gain": "6 dBi"}}}
    b = B | {"separation": "1 m", "duty_cycle": "1 %", "antennas": {"x": {"gain": "0 dBi"}}}
    read = built("a b", chip=chip, b=b | on_mode(power="0 dBm"))
    assert [
        (m.level_db, m.duty.percent, m.separation_cm, m.own_separation, m.feeds[0].gains[0][0][1])
        for m in read.modes
    ] == [(10, 100, 20, True, 6), (0, 1, 100, False, 0)]
    assert (read.separation_cm, read.slips) == (100, ())
    assert read.contained_ids("fcc_id") == ["ID-A", "ID-B"]


def test_a_module_drops_only_its_own_radio():
    assert built("a b", b=B | on_radio(drop=True)).radios == ["tx"]


def test_what_only_the_other_module_gives_is_taken_and_noted():
    read = built("a b", a=A | {"separation": None})
    assert [mode.separation_cm for mode in read.modes] == [20, 20]
    assert [(each.subject, each.place.keys) for each in read.slips] == [("tx #1", ("separation",))]


def test_a_measured_module_may_take_its_separation_from_the_other():
    read = built("a b", a=A | {"separation": None} | on_mode(measured_sar="1 W/kg"))
    assert read.modes[0].as_measured.separation_cm == 20


def test_the_plain_name_means_every_copy_and_a_number_one():
    radios = {"tx #2": {"cable_loss": "2 dB"}, "tx": {"cable_loss": "1 dB"}}
    assert [mode.cable_loss_db for mode in built("a a", {"radios": radios}).modes] == [1, 2]
    assert built("a a", {"radios": {"tx #1": {"drop": True}}}).radios == ["tx #2"]


def test_a_variant_of_a_host_keeps_its_numbers():
    three = listing("a a a", name="Three", radios={"tx #1": {"drop": True}})
    read = built("three", {"radios": {"tx #2": {"cable_loss": "2 dB"}}}, three=three)
    assert [(m.radio, m.cable_loss_db) for m in read.modes] == [("tx #2", 2), ("tx #3", 0)]


def test_a_change_to_one_modules_mode_adds_none_to_the_other():
    change = on_radio(modes=[{"name": "extra", "power": "1 dBm"}])
    read = built("a b", change, b=B | on_radio(**radio(name="extra")))
    assert [(m.radio, m.level_db) for m in read.modes if m.name == "extra"] == [("tx #2", 1)]


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"radios": {"tx #2": {"power": "1 W"}}}, "would have no effect"),
        ({"radios": {"tx #3": {"power": "1 W"}}}, "has no mode"),
        ({"radios": {"tx #2": {"modes": [{"name": "x", "drop": True}]}}}, "no extended file"),
        ({"simultaneous": [["tx #1", "tx #3"]]}, "there is no radio"),
        (listing("a " * 101), "over 100 radios"),
    ],
)
def test_refusals(keys, message):
    assert message in refusal(listing("a a") | keys, chip=CHIP, a=A)


@pytest.mark.parametrize(
    ("own", "expected"),
    [
        (None, {"bt1 bt2 tx1 tx2"}),
        ([], set()),
        ([["tx"]], {"tx1 tx2", "bt1 bt2"}),
        ([["tx #1", "bt"]], {"bt1 bt2 tx1"}),
    ],
)
def test_the_host_says_which_copies_are_on_together(own, expected):
    assert sets(built("a b", {"simultaneous": own}, chip=COMBO)) == expected


def test_a_modules_sets_speak_only_of_its_own_copies():
    never = {"simultaneous": []}
    assert sets(built("a b", chip=COMBO, b=B | never)) == {"bt1 tx1 tx2", "bt1 bt2 tx1"}
    one_of_each = {"tx1 tx2", "bt2 tx1", "bt1 tx2", "bt1 bt2"}
    assert sets(built("a a", chip=COMBO | never)) == one_of_each
    assert sets(built("a a", chip=COMBO, d=never, a=A | listing("d chip"))) == one_of_each


def test_a_modules_defaults_do_not_speak_for_another_module():
    defaults = {"simultaneous": [], "antenna_spacing": "3 cm"}
    other = device(radios={"rx": radio()})
    read = built("a other", d=defaults, a=A | listing("d chip"), other=other)
    assert (sets(read), read.antenna_spacing_cm) == ({"rx tx"}, None)


def test_only_the_host_knows_the_spacing_between_modules():
    spacing = {"antenna_spacing": "3 cm"}
    assert built("a a", a=A | spacing).antenna_spacing_cm is None
    assert built("a b", b=B | spacing).antenna_spacing_cm is None
    assert built("a b", spacing).antenna_spacing_cm == 3


def test_a_grant_holds_for_its_modules_copies_and_not_for_two_modules_at_once():
    def breaches(names, keys=None):
        read = built(names, keys, chip=COMBO, a=A | {"grant": {"separation": "20 cm"}})
        (result,) = assess(read).grants
        return {text.split(":")[0] for text in result.breaches}

    assert breaches("a b") == {"tx #1", "bt #1"}
    assert breaches("a a") == {*BOTH, "bt #1", "bt #2"}
    apart = {"simultaneous": [["tx #1", "bt #1"], ["tx #2", "bt #2"]]}
    assert breaches("a a", apart) == set()
    assert breaches("a a", apart | {"radios": {"tx #2": radio(power="1 W")}}) == {"tx #2"}


def test_a_measurement_holds_for_its_own_copy_while_that_is_unchanged():
    def verdicts(names, keys=None):
        near = {"separation": "5 mm"}
        read = built(names, keys, a=A | near | on_mode(measured_sar="0.5 W/kg"), b=B | near)
        return [mode.verdict for mode in assess(read).rule_sets["fcc"].modes]

    louder = {"radios": {"tx #2": {"tolerance": "1 dB"}}}
    assert verdicts("a b") == verdicts("a a", louder) == ["complies", "needs-evaluation"]


def test_a_measured_module_opens_when_only_a_file_that_drops_its_radio_has_a_separation(tmp_path):
    lab = {
        "name": "m",
        "frequency": "2450 MHz",
        "power": "1 W",
        "gain": "0 dBi",
        "measured_sar": "1 W/kg",
    }
    files = {
        "chip.toml": {
            "radios": {"a": {"modes": [lab]}, "b": {"modes": [lab | {"measured_sar": None}]}}
        },
        "one.toml": {"name": "One", "extends": "chip.toml"},
        "two.toml": {
            "name": "Two",
            "extends": "chip.toml",
            "separation": "5 mm",
            "radios": {"a": {"drop": True}},
        },
        "host.toml": {"name": "Host", "extends": ["one.toml", "two.toml"]},
    }
    modes = load_device(write(tmp_path, files) / "host.toml").modes
    assert [mode.separation_cm for mode in modes if mode.is_measured] == [0.5]
