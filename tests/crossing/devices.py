"""Seeded devices in which every feature meets every other."""

from copy import deepcopy

from mkdocs_rfexposure.declarations.values.finding_codes import Code
from tests.crossing.editing import GROUPS, share
from tests.crossing.markets import vary_by_market
from tests.crossing.modes import (
    SEPARATIONS_CM,
    TYPES,
    Draw,
    random_mode,
    random_place,
    random_power_dbm,
    span_text,
    two_separations,
)
from tests.support import ALL_RULES

RADIOS = ("a", "b", "c")
LABEL = "Radio "
"""A radio that has a label has this, followed by its name."""
SIGNER = {"name": "A. Signer", "title": "Engineer", "date": "2026-01-05"}
PAPERWORK = {
    "format": 1,
    "draft": False,
    "category": "mobile",
    "models": ["X-2"],
    "signature": SIGNER,
    "photo": "photo.png",
    "attachments": ["grant.pdf", {"file": "report.pdf", "title": "Test report"}],
    **dict.fromkeys(("model", "fcc_id", "ic_id", "hvin", "pmn", "fvin"), "X-1"),
    **dict.fromkeys(("hardware_version", "software_version"), "1.0"),
    **dict.fromkeys(("manufacturer", "manufacturer_address", "brand", "product_line"), "Example"),
    **dict.fromkeys(("description", "model_differences"), "Some words."),
}
INTEGRATION = {
    "rule_parts": ["47 CFR 15.247"],
    **dict.fromkeys(("conditions", "limited_module", "test_modes"), "Some words."),
    "trace_antennas": False,
}
FILES = {"photo.png": b"picture", "grant.pdf": b"grant", "report.pdf": b"report"}
"""Those that `PAPERWORK` names."""


def _some(draw, share, keys):
    return {key: deepcopy(value) for key, value in keys.items() if draw.chance(share)}


def _rules(rng):
    count = rng.choices((1, 2, 3, len(ALL_RULES)), (70, 18, 7, 5))[0]
    return sorted(rng.sample(ALL_RULES, count), key=ALL_RULES.index)


def _sets(rng, names):
    choices = [{}, {}, {}, {"simultaneous": []}]
    if len(names) == 3:
        choices += [{"simultaneous": [names[:2], names[1:]]}, {"simultaneous": [names[:2]]}] * 2
    return rng.choice(choices)


def _grant(draw):
    rng = draw.rng
    by_band = {"0.001-2400 MHz": "12.5 dBi", "2400-300000 MHz": "18 dBi"}
    typed = {"type": rng.choice(TYPES), "model": "G-1", "gain": f"{rng.randint(0, 21)} dBi"}
    antennas = rng.choice(
        ([{"gain": by_band}, typed], [{"gain": by_band}], [{"gain": "26 dBi"}], [typed])
    )
    terms = {
        "separation": f"{rng.choice((0, 0, 5, 20))} cm",
        "net_of_cable_loss": True,
        "co_location": True,
    }
    return {"antennas": antennas} | _some(draw, 0.6, terms)


def _report(draw):
    return {
        "number": draw.by_market(lambda: f"R-{draw.rng.randint(1, 99)}"),
        "date": "2026-01-05",
        "applicant": "Example",
        "applicant_address": "Example Street 1",
        "notes": ["A note."],
        "revisions": [{"version": "1", "date": "2026-01-05", "change": "First issue."}],
        "signers": [SIGNER | {"role": "Approved by"}],
        "paper": "a4",
    }


def _acceptances(draw):
    reason = "It was reviewed."
    narrow = {"reason": reason, "radio": "a", "mode": "m0", "figure": "0.1 dB"}
    forms = (reason, reason, reason, {"reason": reason, "radio": "a"}, [narrow])
    return _some(draw, 0.6, {code.value: draw.rng.choice(forms) for code in Code})


def _add_remarks(draw, device):
    """Adds what a signer says of the figures, none of which changes a result."""
    radios = list(device["radios"].values())
    modes = [mode for radio in radios for mode in radio["modes"]]
    for table in (device, *radios, *modes, *device.get("antennas", {}).values()):
        table |= _some(draw, 0.1, {"source": "Test report TR-17"})
    if "report" in device:
        device["report"] |= {
            "purpose": draw.by_market(lambda: "Original grant"),
            "standards": draw.by_market(lambda: ["Standard 1:2020"]),
        }
    checked = {"by": "Engineer", "date": "2026-01-05"} | _some(draw, 0.3, {"figures": "00000000"})
    device |= _some(draw, 0.15, {"confirmed": {draw.rng.choice(draw.rules): checked}})


def random_radio(draw, name):
    place, modes = random_place(draw), []
    for count in range(draw.rng.choice((1, 1, 2))):
        modes.append({"name": f"m{count}"} | random_mode(draw, *place))
        place = place if draw.chance(0.55) else random_place(draw)
    radio = {"modes": modes} | _some(draw, 0.15, {"label": LABEL + name, "modulation": "OFDM"})
    for group in (*GROUPS, ("separation",)):
        if draw.chance(0.35):
            share(radio, modes, group)
    return radio


def random_device(rng):
    """A valid declaration, as a dict. About as many pass as do not."""
    draw = Draw(rng, _rules(rng), rng.choices((None, "gain", "separation"), (64, 25, 11))[0])
    draw.separation = f"{rng.choice(SEPARATIONS_CM)} cm"
    draw.spare_db, draw.is_tiny = rng.choice((0, 6)), draw.chance(0.1)
    if draw.is_tiny:
        draw.separation = rng.choice(("0 cm", "0 cm", "0.3 cm"))
        draw.rules = rng.choice((["fcc"], ["fcc"], draw.rules))
    elif draw.solves == "separation":
        draw.separation = "min"
    elif draw.chance(0.25):
        draw.separation = two_separations(rng)
    names = list(RADIOS[: rng.choice((1, 2, 2, 3) if draw.spare_db else (1, 1, 2, 3))])
    radios = {name: random_radio(draw, name) for name in names}
    device = {"name": "Random device", "rules": draw.rules, "separation": draw.separation}
    device |= _sets(rng, names) | _some(draw, 0.1, PAPERWORK)
    device |= _some(
        draw, 0.9 if draw.is_tiny else 0.3, {"antenna_spacing": f"{rng.choice((1, 3, 3))} cm"}
    )
    device |= _some(draw, 0.35, {"grant": _grant(draw)})
    device |= _some(draw, 0.12, {"report": _report(draw)})
    device |= _some(draw, 0.2, {"accept": _acceptances(draw)})
    for group in GROUPS:
        if draw.chance(0.5):
            share(device, list(radios.values()), group)
    device |= ({"antennas": draw.antennas} if draw.antennas else {}) | {"radios": radios}
    vary_by_market(draw, device)
    device |= _some(draw, 0.1, {"integration": INTEGRATION})
    _add_remarks(draw, device)
    return device | _some(draw, 0.03, {"unchecked": ["Page 2 is a scan."]})


def plain_device(rng):
    """Each mode has just a range, a power and a gain, so that any edit to those is valid."""
    names = list(RADIOS[: rng.randint(1, 3)])
    radios = {
        name: {
            "modes": [
                {
                    "name": f"m{count}",
                    "frequency": span_text(rng),
                    "power": f"{random_power_dbm(rng)} dBm",
                    "gain": f"{rng.uniform(-3, 9):.2f} dBi",
                }
                for count in range(rng.randint(1, 2))
            ]
        }
        for name in names
    }
    pairs = [names[:2], names[1:]] if len(names) == 3 else None
    return {
        "name": "Plain device",
        "rules": _rules(rng),
        "separation": f"{rng.choice(SEPARATIONS_CM)} cm",
        "simultaneous": rng.choice((None, None, [], pairs)),
        "antenna_spacing": rng.choice((None, None, "3 cm")),
        "radios": radios,
    }
