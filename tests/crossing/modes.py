"""Draws one mode. Each feature has its own chance, so that any two of them meet."""

import math
from dataclasses import dataclass, field
from random import Random

from mkdocs_rfexposure.rules import RULE_SETS
from tests.crossing.editing import is_measured, number, shifted

# Table breaks and range ends of all rule sets, and ordinary bands between them.
FREQUENCIES_MHZ = (
    *(0.125, 0.3, 1.34, 3, 10, 13.56, 20, 30, 48, 88, 100, 146, 300, 400, 450, 699, 835, 915),
    *(1500, 1900, 2000, 2402, 2450, 3500, 5180, 5800, 6000, 6500, 10_000, 30_000, 76_500, 120_000),
)
SEPARATIONS_CM = (0, 0.3, 0.5, 0.72, 1.8, 4.9, 5, 5.1, 12, 19.9, 20, 20, 20, 25, 40, 41, 150, 600)
COIL_SPANS = ("0.02-0.02", "0.09-0.205", "0.111-0.148", "6.78-6.78", "13.56-13.56", "9-27")
BANDS = (
    *({"band": name} for name in ("LTE 12", "LTE 2", "GSM 900", "U-NII-3", "BLE", "ISM 915")),
    {"band": "NR n78", "frequency": "3560-3690 MHz"},
)
# Each with the decibels that it takes off, roughly.
DUTIES = (
    ("25 %", 6),
    ("60 %", 2),
    ("2/8", 6),
    ("0.02 %", 33),
    ("40 s per 24 h", 12),
    ("3 min per 10 min", 4),
    (["40 s per 10 min", "1 ms per 3 ms", "-1 dB"], 16),
)
TYPES = ("Whip", "Patch", "Chip")


@dataclass
class Draw:
    """What the modes of one device have in common."""

    rng: Random
    rules: list
    solves: str | None = None
    separation: str | dict = "20 cm"
    antennas: dict = field(default_factory=dict)
    spare_db: float = 0
    """Taken off every power, so that devices with many modes pass too."""
    is_tiny: bool = False
    """Its modes have about 1 mW, where the FCC's exemption for sets and the spacing count."""

    def chance(self, share):
        return self.rng.random() < share

    def by_market(self, value):
        """Calls `value` for one figure, or for a table by rule set that covers the device's."""
        if self.chance(0.6):
            return value()
        markets = ["default", self.rng.choice(self.rules)] if self.chance(0.5) else self.rules
        return {market: value() for market in markets}


def random_span_mhz(rng):
    low_mhz = rng.choice(FREQUENCIES_MHZ if rng.random() < 0.3 else FREQUENCIES_MHZ[12:26])
    low_mhz = round(low_mhz * rng.choice((1, 1, 0.9)), 4)
    return low_mhz, round(low_mhz * rng.choice((1, 1.03, 1.03, 1.4)), 4)


def random_power_dbm(rng):
    return round(rng.choice((-8, 0, 8, 20, 30)) + rng.uniform(-4, 4), 2)


def span_text(rng):
    return "{}-{} MHz".format(*random_span_mhz(rng))


def two_separations(rng):
    workers_cm, public_cm = sorted(rng.choices((2.5, *SEPARATIONS_CM[8:], 60, 300, 3000), k=2))
    return {"general": f"{public_cm} cm", "occupational": f"{workers_cm} cm"}


def random_place(draw):
    """Where in the spectrum a mode lies, and whether it is a dish's, a coil's or neither."""
    rng = draw.rng
    kind = rng.choices(("dish", "coil", "band", "ranges", "range"), (14, 9, 17, 8, 52))[0]
    if kind == "dish":
        low_mhz = rng.choice((1900, 5800, 9400, 14_000, 29_000))
        return kind, {"frequency": f"{low_mhz}-{low_mhz * rng.choice((1, 1.04, 1.3)):g} MHz"}
    if kind == "coil":
        return kind, {"frequency": f"{rng.choice(COIL_SPANS)} MHz"}
    if kind == "band":
        return kind, rng.choice(BANDS)
    return kind, {
        "frequency": span_text(rng) if kind == "range" else [span_text(rng) for _ in "12"]
    }


def _lab_results(draw, kind):
    rng, found = draw.rng, {}
    if draw.chance(0.11):
        found["measured_sar"] = draw.by_market(lambda: f"{rng.uniform(0.05, 1.9):.2f} W/kg")
    if draw.chance(0.07):
        found["measured_density"] = f"{10 ** rng.uniform(-1.7, 0.1):.3f} mW/cm2"
    if draw.chance(0.75 if kind == "coil" else 0.02):
        e = {"e": f"{10 ** rng.uniform(0, 2):.2f} V/m"}
        h = {"h": f"{10 ** rng.uniform(-2.5, 0.4):.4f} A/m"}
        found["measured_field"] = rng.choice((e | h, e | h, e | h, e | h, e, h))
    return found


def _own_separation(draw, kind, mode):
    rng = draw.rng
    if is_measured(mode) and (draw.separation == "min" or isinstance(draw.separation, dict)):
        return {"separation": f"{rng.choice(SEPARATIONS_CM)} cm"}
    if kind == "dish" and draw.chance(0.5):
        return {"separation": f"{rng.choice((100, 800, 3000, 20_000))} cm"}
    if draw.chance(0.04) and draw.solves != "separation" and not is_measured(mode):
        return {"separation": two_separations(rng)}
    return {"separation": f"{rng.choice(SEPARATIONS_CM)} cm"} if draw.chance(0.15) else {}


def _dish(draw, low_mhz):
    """Its gain is that of OET Bulletin 65, equation 15, at an efficiency of 30 to 70 %."""
    diameter_m = draw.rng.choice((0.3, 0.6, 1.2, 2.4))
    gain = draw.rng.uniform(0.3, 0.7) * (math.pi * diameter_m * low_mhz / 299.79) ** 2
    dish = {"gain": f"{10 * math.log10(gain):.2f} dBi", "diameter": f"{diameter_m} m"}
    extras = {"efficiency": "55 %", "feed_diameter": "8 cm"}
    return dish | {key: value for key, value in extras.items() if draw.chance(0.4)}


def _small_antenna(draw):
    gain = f"{draw.rng.uniform(*((9, 25) if draw.chance(0.12) else (-5, 9))):.2f} dBi"
    if draw.chance(0.15):
        return {"gain": {"0.001-2400 MHz": shifted(gain, -3), "2400-300000 MHz": gain}}
    return {"gain": gain}


def _named(draw, antenna):
    """Declares an antenna and gives its name, or gives that of a small one that is declared."""
    small = [name for name, each in draw.antennas.items() if "diameter" not in each]
    if small and "diameter" not in antenna and draw.chance(0.3):
        return draw.rng.choice(small)
    name = f"ant{len(draw.antennas)}"
    extras = {"type": draw.rng.choice(TYPES), "model": f"M-{name}"}
    draw.antennas[name] = antenna | {k: v for k, v in extras.items() if draw.chance(0.7)}
    return name


def _feed(draw, kind, mode, *, may_solve):
    """The keys of the antennas and chains, and about how much gain they have together."""
    rng = draw.rng
    first, second = (
        _dish(draw, number(mode["frequency"])) if kind == "dish" else _small_antenna(draw)
        for _ in range(2)
    )
    gain = first["gain"]
    gain_dbi = number(gain if isinstance(gain, str) else gain["2400-300000 MHz"])
    how = rng.choices(("gain", "named", "alternatives", "listed"), (55, 18, 15, 12))[0]
    if may_solve and draw.chance(0.75):
        keys = first | {"gain": "max"}
    elif how == "named":
        keys = {"antenna": _named(draw, first)}
    elif how == "alternatives":
        keys = {"antenna": [_named(draw, first), _named(draw, second)]}
    elif how == "listed" and kind != "dish":
        keys = {"chains": [f"{gain_dbi} dBi", rng.choice(("4 dBi", "-1 dBi"))]}
        if draw.chance(0.3):
            keys = {"chains": [_named(draw, first), _named(draw, second)]}
    else:
        keys = first
    if "chains" not in keys and draw.chance(0.14):
        keys = keys | {"chains": rng.choice((2, 3))}
    if "chains" in keys and draw.chance(0.6):
        keys = keys | {"correlated": draw.chance(0.4)}
    return keys, gain_dbi + (3 if "chains" in keys else 0)


def _power_near_the_limit_dbm(draw, kind, mode, gain_dbi):
    """From far-field density at 0.5 mW/cm², or from a rough SAR exemption under 20 cm."""
    separation = mode.get("separation", draw.separation)
    if isinstance(separation, dict):
        # Workers bear five times the density.
        public_cm, workers_cm = number(separation["general"]), number(separation["occupational"])
        distance_cm = workers_cm if workers_cm < 20 else min(public_cm, workers_cm * 5**0.5)
    else:
        distance_cm = 40 if separation == "min" else number(separation)
    if distance_cm >= 20:
        limit_dbm = 10 * math.log10(2 * math.pi * distance_cm**2) - gain_dbi
        limit_dbm = max(limit_dbm, 30) if kind == "dish" else limit_dbm
    else:
        limit_dbm = 5 + 8 * math.log10(max(distance_cm, 0.5) / 0.5) - max(gain_dbi, 0)
    return min(limit_dbm, 60) + draw.rng.triangular(-15, 9, -2) - draw.spare_db


def _level(draw, how, mode, power_dbm, gain_dbi):
    rng = draw.rng
    margin = " ± 1" if draw.chance(0.15) else ""
    eirp_dbm = min(power_dbm + gain_dbi, 85)
    if how == "field_strength":
        at_3_m = eirp_dbm + 95.2
        readings = (f"{at_3_m:.2f} dBuV/m at 3 m", f"{at_3_m - 62:.2f} dBuA/m at 10 m")
        keys = {how: rng.choice(readings)}
    elif how == "power" and draw.chance(0.5 if "chains" in mode else 0.04):
        chains = mode.get("chains", 2)
        levels = range(chains if isinstance(chains, int) else len(chains))
        keys = {how: [f"{power_dbm - rng.uniform(1, 7):.2f}{margin} dBm" for _ in levels]}
    elif draw.chance(0.12):
        keys = {how: f"{(power_dbm if how == 'power' else eirp_dbm) - 13:.2f} dBm/MHz"}
        is_wide = "frequency" not in mode
        if not is_wide or draw.chance(0.5):
            keys["bandwidth"] = rng.choice(("20 MHz", "20 MHz", "0.2 MHz"))
        if isinstance(span := mode.get("frequency"), str) and draw.chance(0.5):
            low, high = span.removesuffix(" MHz").split("-")
            keys = keys if float(low) == float(high) else {how: keys[how]}
    else:
        keys = {how: f"{power_dbm if how == 'power' else eirp_dbm:.2f}{margin} dBm"}
    if "±" not in str(keys[how]) and draw.chance(0.15):
        keys["tolerance"] = "1.5 dB"
    if draw.chance(0.08):
        keys["power_basis"] = rng.choice(("peak", "average"))
    if how == "power" and draw.chance(0.08):
        keys["measured_power"] = f"{power_dbm + rng.uniform(-3, 1):.2f} dBm"
    return keys


def _pin(draw):
    rule = draw.rng.choice(draw.rules)
    return {rule: draw.rng.choice([m.id for m in RULE_SETS[rule].methods if m.is_always_offered])}


def _cap(draw):
    return draw.by_market(lambda: f"{draw.rng.randint(14, 40)} dBm")


# The keys that need to know of no other: each with its chance, and what draws its value.
SIMPLE_KEYS = {
    "cable_loss": (0.2, lambda draw: f"{draw.rng.choice((0.8, 3))} dB"),
    "ground_reflection": (0.1, lambda draw: draw.rng.choice((True, 1.6))),
    "population": (0.12, lambda draw: draw.rng.choice(("occupational",) * 3 + ("general",))),
    "body": (0.17, lambda draw: draw.rng.choice(("extremity",) * 3 + ("head-body",))),
    "eirp_limit": (0.1, _cap),
    "erp_limit": (0.07, _cap),
    "method": (0.1, _pin),
}


def random_mode(draw, kind, place):
    rng = draw.rng
    mode = place | _lab_results(draw, kind)
    mode |= {key: value(draw) for key, (share, value) in SIMPLE_KEYS.items() if draw.chance(share)}
    mode |= _own_separation(draw, kind, mode)
    if mode.get("body") == "extremity" and draw.chance(0.4):
        mode["separation"] = f"{rng.choice((0, 0.5, 1.8))} cm"
    duty_db = 0
    if draw.chance(0.3):
        mode["duty_cycle"], duty_db = rng.choice(DUTIES)
        mode |= {"duty_basis": "The protocol"} if draw.chance(0.7) else {}
    how = rng.choices(("power", "eirp", "erp", "field_strength"), (76, 12, 6, 6))[0]
    may_solve = draw.solves == "gain" and how == "power" and not is_measured(mode)
    # A SAR alone may not hold for every rule set, and the others then need a power and a gain.
    needs_no_power = is_measured(mode) and (
        "measured_density" in mode
        or "measured_field" in mode
        or isinstance(mode["measured_sar"], dict)
        or bool({"fcc", "fcc-d01", "ised", "ised-5"} & set(draw.rules))
    )
    gain_dbi = 0
    if not ((needs_no_power or how != "power") and kind != "dish" and draw.chance(0.45)):
        keys, gain_dbi = _feed(draw, kind, mode, may_solve=may_solve)
        mode |= keys
    if needs_no_power and draw.chance(0.4):
        return mode
    power_dbm = min(_power_near_the_limit_dbm(draw, kind, mode, gain_dbi) + duty_db, 75)
    if draw.is_tiny:
        power_dbm = rng.uniform(-3, 0.3)
    return mode | _level(draw, how, mode, power_dbm, gain_dbi)
