"""Seeded random declarations, for comparing two ways of running the same calculation."""

import math

from mkdocs_rfexposure.rules import RULE_SETS
from tests.support import ALL_RULES, device, radio

# Table breaks and range ends of all rule sets, and ordinary bands between them.
FREQUENCIES_MHZ = (
    *(0.125, 0.3, 1.34, 3, 10, 13.56, 20, 30, 48, 88, 100, 146, 300, 400, 450, 699, 835, 915),
    *(1500, 1900, 2000, 2402, 2450, 3500, 5180, 5800, 6000, 6500, 10_000, 30_000, 76_500, 120_000),
)
SEPARATIONS_CM = (0, 0.3, 0.5, 0.72, 1.8, 4.9, 5, 5.1, 12, 19.9, 20, 20, 20, 25, 40, 41, 150, 600)
DISH = {"frequency": "14000 MHz", "power": "8 W", "gain": "43 dBi", "diameter": "1.2 m"}
FIELDS = {"e": "4 V/m", "h": "0.3 A/m"}
COIL = {"frequency": "140 kHz", "measured_field": FIELDS}
NO_POWER = {"power": None, "gain": None}
BOTH = {"general": "100 cm", "occupational": "40 cm"}
EVERY_EVALUATION = device(
    BOTH,
    ALL_RULES,
    {
        "coil": radio(**COIL | NO_POWER, separation="1 m"),
        "dish": radio(**DISH),
        "handset": radio(**NO_POWER, measured_sar="0.4 W/kg", separation="5 mm"),
        "mimo": radio(power=["3 W", "2 W"]),
    },
)


def random_span_mhz(rng):
    low_mhz = rng.choice(FREQUENCIES_MHZ if rng.random() < 0.4 else FREQUENCIES_MHZ[12:26])
    low_mhz = round(low_mhz * rng.choice((1, 1, 0.9)), 4)
    return low_mhz, round(low_mhz * rng.choice((1, 1.03, 1.03, 1.4)), 4)


def random_power_dbm(rng):
    return round(rng.choice((-8, 0, 8, 20, 30)) + rng.uniform(-4, 4), 2)


def _span_text(rng):
    return "{}-{} MHz".format(*random_span_mhz(rng))


def random_dish(rng):
    """Its gain is that of OET Bulletin 65, equation 15, at an efficiency of 30 to 70 %."""
    diameter_m, low_mhz = rng.choice((0.3, 0.6, 1.2, 2.4)), rng.choice((1900, 5800, 14_000, 29_000))
    gain = rng.uniform(0.3, 0.7) * (math.pi * diameter_m * low_mhz / 299.79) ** 2
    return {
        "frequency": f"{low_mhz}-{low_mhz * rng.choice((1, 1.04, 1.3)):g} MHz",
        "power": f"{rng.randint(20, 50)} dBm",
        "gain": f"{10 * math.log10(gain):.2f} dBi",
        "diameter": f"{diameter_m} m",
        "efficiency": rng.choice((None, "55 %")),
        "feed_diameter": rng.choice((None, "8 cm")),
    }


def _reading(rng):
    span = rng.choice(("20 kHz", "90-205 kHz", "111-148 kHz", "6.78 MHz", "13.56 MHz", "9-27 MHz"))
    e = f"{rng.choice((2, 20, 90)) * rng.uniform(0.5, 1.5):.2f} V/m"
    h = f"{rng.choice((0.02, 0.3, 5)) * rng.uniform(0.5, 1.5):.4f} A/m"
    fields = rng.choice(({"e": e, "h": h}, {"e": e, "h": h}, {"h": h}, {"e": e}))
    return {"frequency": span, "measured_field": fields}


def _two_separations(rng):
    workers_cm, public_cm = sorted(rng.choices(SEPARATIONS_CM[8:], k=2))
    return {"general": f"{public_cm} cm", "occupational": f"{workers_cm} cm"}


def _chain_powers(rng):
    return {
        "power": [f"{random_power_dbm(rng)} dBm" for _ in range(2)],
        "correlated": rng.random() < 0.5,
    }


def _kind_of_product(rng, solves):
    """A mode that is not one power into one antenna."""
    options = [
        random_dish(rng),
        random_dish(rng) | {"separation": f"{rng.choice((1, 8, 30, 200))} m"},
        _chain_powers(rng),
        _chain_powers(rng) | {"chains": ["1 dBi", "4 dBi"], "gain": None},
    ]
    if solves != "separation":
        options.append({"separation": _two_separations(rng)})
    if solves == "gain":
        options.append(random_dish(rng) | {"gain": "max"})
    if not solves:
        spectral = {"power": None, "eirp": f"{rng.randint(-45, 5)} dBm/MHz"}
        options += [
            _reading(rng),
            _reading(rng) | NO_POWER,
            _reading(rng) | NO_POWER | {"measured_sar": "0.3 W/kg"},
            NO_POWER | {"measured_sar": f"{rng.uniform(0.1, 2):.2f} W/kg"},
            spectral | {"frequency": "6240-6740 MHz"},
            spectral | {"bandwidth": "20 MHz"},
        ]
    return rng.choice(options)


def _extras(rng, rules, solves, kinds):
    if kinds and rng.random() < 0.3:
        return _kind_of_product(rng, solves)
    rule = rng.choice(rules)
    pins = [m.id for m in RULE_SETS[rule].methods if m.is_always_offered]
    options = [
        {"tolerance": "1.5 dB"},
        {"duty_cycle": "25 %"},
        {"duty_cycle": ["40 s per 10 min", "1 ms per 3 ms", "-1 dB"]},
        {"duty_cycle": "0.02 %", "power": f"{random_power_dbm(rng) + 30} dBm"},
        {"frequency": None, "band": "U-NII-3", "population": "occupational"},
        {"frequency": "3560-3690 MHz", "band": "NR n78"},
        {"cable_loss": "0.8 dB"},
        {"population": "occupational"},
        {"body": "extremity"},
        {"ground_reflection": True},
        {"eirp_limit": "33 dBm"},
        {"erp_limit": {rule: "3 W"}},
        {"chains": 3, "correlated": rng.random() < 0.5},
        {"chains": ["1 dBi", "4 dBi"], "gain": None, "correlated": rng.random() < 0.5},
        {"separation": f"{rng.choice(SEPARATIONS_CM)} cm"},
        {"frequency": [_span_text(rng), _span_text(rng)]},
        {"method": {rule: rng.choice(pins)}},
        {"gain": None, "antenna": ["whip", "patch"]},
    ]
    if not solves:
        options += [
            {"power": None, "erp": "12 dBm"},
            {"power": None, "field_strength": "97 dBuV/m at 3 m"},
            {"measured_sar": f"{rng.uniform(0.1, 2):.2f} W/kg"},
            {"measured_density": f"{rng.uniform(0.05, 1.2):.2f} mW/cm2"},
        ]
    return rng.choice(options) if rng.random() < 0.6 else {}


def random_declaration(rng, *, plain=False, kinds=True):
    """If `plain`, every mode has just a range, a power and a gain.

    Without `kinds` there are no dishes, field readings, chain powers or second separations.
    """
    rules = rng.choice([ALL_RULES, *([rule] for rule in ALL_RULES), ["fcc"], ["fcc", "eu"]])
    solves = None if plain else rng.choice((None, None, None, "gain", "separation"))
    radios = {}
    for name in ("a", "b", "c")[: rng.randint(1, 3)]:
        modes = []
        for number in range(rng.randint(1, 2)):
            solved = solves == "gain" and rng.random() < 0.5
            mode = {
                "name": f"m{number}",
                "frequency": _span_text(rng),
                "power": f"{random_power_dbm(rng)} dBm",
                "gain": "max" if solved else f"{rng.uniform(-3, 9):.2f} dBi",
            }
            modes.append(mode if plain else mode | _extras(rng, rules, solves, kinds))
        radios[name] = {"modes": modes}
    pairs = [["a", "b"], ["b", "c"]] if len(radios) == 3 else None
    separation = f"{rng.choice(SEPARATIONS_CM)} cm"
    if kinds and not plain and rng.random() < 0.15:
        separation = _two_separations(rng)
        for mode in (mode for each in radios.values() for mode in each["modes"]):
            # A lab's result holds for one distance.
            if any(key.startswith("measured_") for key in mode):
                mode["separation"] = separation["occupational"]
    return {
        "name": "Random device",
        "rules": rules,
        "separation": "min" if solves == "separation" else separation,
        "simultaneous": rng.choice((None, None, [], pairs)),
        "antenna_spacing": rng.choice((None, None, "3 cm")),
        "antennas": {
            "whip": {"type": "Whip", "gain": "2 dBi"},
            "patch": {"gain": {"0.1-2400 MHz": "1 dBi", "2400-200000 MHz": "6 dBi"}},
        },
        "radios": radios,
    }
