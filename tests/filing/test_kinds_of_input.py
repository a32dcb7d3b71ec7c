"""A record and a diff both see each kind of input. The statuses are those of docs/filing.md."""

import json

import pytest

from tests.filing.recording import filed, record
from tests.sites import Repository
from tests.support import command, device, write


def charger(e="4 V/m", h="0.3 A/m"):
    field = {"e": e, "h": h}
    return device(frequency="150 kHz", power=None, gain=None, measured_field=field)


def dish(separation="min", **sizes):
    antenna = {"gain": "43 dBi", "diameter": "1.2 m", "feed_diameter": "12 cm"} | sizes
    mode = {"frequency": "14 GHz", "power": "8 W", "gain": None, "antenna": "dish"}
    return device(separation, **mode) | {"antennas": {"dish": antenna}}


def both(general="170 cm", occupational="65 cm", power="20 W"):
    separation = {"general": general, "occupational": occupational}
    return device(separation, frequency="450 MHz", power=power)


def mimo(*levels_dbm):
    return device(power=[f"{level} dBm" for level in levels_dbm], chains=len(levels_dbm))


def uwb(bandwidth="400 MHz", eirp="-41.3 dBm/MHz"):
    return device(frequency="6240-6740 MHz", power=None, gain=None, eirp=eirp, bandwidth=bandwidth)


def lab(sar):
    return device("5 mm", power=None, gain=None, measured_sar=sar)


def spaced(spacing):
    return device() | {"antenna_spacing": spacing}


def fed(**keys):
    """A lab's result and no power, so that no figure of the results shows the edit."""
    return device(power=None, gain=None, measured_density="0.1 mW/cm2", **keys)


EDITS = [
    (spaced("3 cm"), spaced("2 cm"), "antenna spacing", "antennas are closer together"),
    (spaced("2 cm"), spaced("3 cm"), "antenna spacing", None),
    (fed(cable_loss="2 dB"), fed(cable_loss="1 dB"), "cable loss", "cable loss is lower"),
    (fed(cable_loss="1 dB"), fed(cable_loss="2 dB"), "cable loss", None),
    (fed(), fed(ground_reflection=True), "reflection factor", "reflection factor is higher"),
    (fed(ground_reflection=True), fed(), "reflection factor", None),
    (fed(duty_cycle="10 %"), fed(duty_cycle="20 %"), "duty cycle", "duty cycle is higher"),
    (fed(duty_cycle="20 %"), fed(duty_cycle="10 %"), "duty cycle", None),
    (
        fed(measured_sar="0.001 W/kg"),
        fed(measured_sar="0.002 W/kg"),
        "measured SAR (fcc)",
        "SAR is higher",
    ),
    (charger(), charger(e="5 V/m"), "measured E", "electric field is higher"),
    (charger(), charger(h="0.4 A/m"), "measured H", "magnetic field is higher"),
    (charger(), charger(h="0.2 A/m"), "measured H", None),
    (lab("1 W/kg"), lab("1.1 W/kg"), "measured SAR (fcc)", "ratio is higher"),
    (dish(), dish(diameter="1.1 m"), "dish", "dish is smaller"),
    (dish("10 m"), dish("10 m", diameter="1.8 m"), "dish", None),
    (dish(efficiency="70 %"), dish(efficiency="75 %"), "dish", "more efficient"),
    (dish(), dish(efficiency="80 %"), "dish", "needs a greater distance"),
    (dish("40 m", efficiency="75 %"), dish("40 m", efficiency="70 %"), "dish", None),
    (dish(), dish(feed_diameter="10 cm"), "dish", "feed is smaller"),
    (
        both(),
        both(general="160 cm"),
        "separation",
        "(general): its ratio is higher, its separation is shorter",
    ),
    (both(), both(occupational="60 cm"), "separation", "(occupational): its ratio is higher"),
    (both(), both(occupational="70 cm"), "separation", None),
    (both(), both(general="2 m"), "separation", None),
    (mimo(17, 15), mimo(17, 16), "power", "tune-up power is higher"),
    (mimo(17, 15), mimo(10, 16), "power", "tune-up power is higher"),
    (mimo(17, 15), mimo(17, 14), "power", None),
    (uwb(), uwb("500 MHz"), "bandwidth", "bandwidth is wider"),
    (uwb(), uwb("300 MHz"), "bandwidth", None),
    (uwb(), uwb(eirp="-40 dBm/MHz"), "EIRP", "EIRP is higher"),
]


@pytest.mark.parametrize(("before", "after", "name", "reason"), EDITS)
def test_an_edit_is_seen(before, after, name, reason, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    path = tmp_path / "devices/d.toml"
    Repository(tmp_path).commit("2025-01-01", {"devices/d.toml": before})
    record(path)
    assert filed(path)["status"] == "unchanged"
    write(tmp_path, {"devices/d.toml": after})
    standing = filed(path)
    (change,) = json.loads(command("diff", "HEAD", "--json").stdout)["devices"]
    assert [each["name"] for each in change["inputs"]] == [name]
    assert standing["status"] == ("grown" if reason else "changed")
    assert bool(change["review"]) == bool(reason)
    if reason:
        assert reason in " ".join(standing["growth"])
        assert reason in " ".join(command("diff", "HEAD").stdout.split())
