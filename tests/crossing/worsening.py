"""Makes one input worse, in the way that the table in rules/inputs.py says.

Each way takes a declaration that is spelled out and one of its modes, and changes them in place.
It returns true if it could.
"""

import re

from tests.crossing.editing import (
    antennas_of,
    is_radiated,
    level_key,
    modes_of,
    number,
    scaled,
    shifted,
    spelled_out,
    with_figures,
)
from tests.crossing.markets import each_value, is_for, wider
from tests.crossing.running import shuffled


def _power(_, mode):
    if not (key := level_key(mode)):
        return False

    def more(old):
        return [*old[:-1], shifted(old[-1], 4)] if isinstance(old, list) else shifted(old, 2.5)

    each_value(mode, key, more)
    return True


def _tolerance(_, mode):
    if not level_key(mode) or "±" in str(mode[level_key(mode)]):
        return False
    mode["tolerance"] = shifted(mode.get("tolerance", "0 dB"), 1.5)
    return True


def _frequency(_, mode):
    if "band" in mode:
        return False
    each_value(mode, "frequency", lambda spans: wider(spans, 0.93, 1.05))
    return True


def _duty(_, mode):
    if "duty_cycle" not in mode:
        return False

    def more(duty):
        first, *others = [duty] if isinstance(duty, str) else duty
        return [scaled(first, 1.5), *others]

    each_value(mode, "duty_cycle", more)
    return True


def _period(_, mode):
    duty = mode.get("duty_cycle")
    if not isinstance(duty, str) or " per " not in duty:
        return False
    # It must come within the averaging time to count.
    on_time = duty.split(" per ")[0]
    mode["duty_cycle"] = f"{on_time} per {scaled(on_time, 1.3)}"
    return True


def _gain(declaration, mode):
    # A radiated power holds its gain and its cable loss already.
    if is_radiated(mode) or mode.get("gain") == "max":
        return False
    if isinstance(chains := mode.get("chains"), list):
        if chains[0] in declaration.get("antennas", ()):
            return False
        mode["chains"] = [shifted(chains[0], 1.2), *chains[1:]]
        return True
    antenna = antennas_of(declaration, mode)[0]
    named = (m for _, m in modes_of(declaration) if is_radiated(m))
    if "gain" not in antenna or any(_names(declaration, m, antenna) for m in named):
        return False
    antenna["gain"] = shifted(antenna["gain"], 1.2)
    return True


def _names(declaration, mode, antenna):
    names = re.findall(r"ant\d+", str([mode.get("antenna"), mode.get("chains")]))
    return any(declaration["antennas"][name] is antenna for name in names)


def _chains(_, mode):
    count = mode.get("chains", 1)
    is_one_power = "power" in mode and "[" not in str(mode["power"])
    has_gain = "gain" in mode or "antenna" in mode
    if not (is_one_power and has_gain and isinstance(count, int) and mode.get("correlated", True)):
        return False
    mode["chains"] = count + 1
    return True


def _correlated(_, mode):
    if mode.get("correlated", True) or "power" not in mode:
        return False
    mode["correlated"] = True
    return True


def _cable_loss(_, mode):
    if "cable_loss" not in mode or is_radiated(mode):
        return False
    mode["cable_loss"] = scaled(mode["cable_loss"], 0.25)
    return True


def _reflection(_, mode):
    mode["ground_reflection"] = 3.5
    return True


def _nearer_cm(distance_cm):
    """The rules change method at 20 cm, and D01 its formula at 5 cm. Either side may be easier."""
    floor_cm = 20 if distance_cm >= 20 else 5.1 if distance_cm > 5 else 0
    return max(floor_cm, distance_cm * 0.7)


def _separation(declaration, mode):
    owner = mode if "separation" in mode else declaration
    if (old := owner["separation"]) == "min":
        return False
    owner["separation"] = with_figures(old, _nearer_cm)
    return owner["separation"] != old


def _spacing(declaration, _):
    if "antenna_spacing" not in declaration or len(declaration["radios"]) < 2:
        return False
    declaration["antenna_spacing"] = scaled(declaration["antenna_spacing"], 0.5)
    return True


def _scaling(key, factor):
    def worsen(declaration, mode):
        owner = next((t for t in (mode, *antennas_of(declaration, mode)) if key in t), None)
        if owner is not None:
            owner[key] = scaled(owner[key], factor)
        return owner is not None

    return worsen


def _bandwidth(_, mode):
    if "bandwidth" not in mode:
        return False
    # Any width under the density's own reference of 1 MHz gives the same power.
    mode["bandwidth"] = f"{number(mode['bandwidth']) + 20} MHz"
    return True


WAYS = {
    "power": _power,
    "tolerance": _tolerance,
    "frequency": _frequency,
    "bandwidth": _bandwidth,
    "duty_cycle": _duty,
    "period": _period,
    "gain": _gain,
    "chains": _chains,
    "correlated": _correlated,
    "cable_loss": _cable_loss,
    "ground_reflection": _reflection,
    "separation": _separation,
    "antenna_spacing": _spacing,
    "diameter": _scaling("diameter", 0.9),
    "efficiency": _scaling("efficiency", 1.3),
    "feed_diameter": _scaling("feed_diameter", 0.5),
    "measured_sar": _scaling("measured_sar", 1.6),
    "measured_density": _scaling("measured_density", 1.6),
    "measured_field": _scaling("measured_field", 1.6),
}


_COMMON = {"power", "tolerance", "frequency", "gain", "chains", "ground_reflection", "separation"}


def worsened(declaration, seed, rule=None):
    """Yields each way that applies, with the declaration that it gives. Rare ones tend to lead.

    Given a rule set, it changes only the modes that this one assesses.
    """
    places = [(radio, mode["name"]) for radio, mode in modes_of(declaration)]
    assessed = [
        (radio, mode["name"])
        for radio, mode in modes_of(declaration)
        if not rule or (is_for(declaration["radios"][radio], rule) and is_for(mode, rule))
    ]
    ways = shuffled(seed, WAYS)
    for way in sorted(ways, key=lambda way: way in _COMMON) if seed % 2 else ways:
        for place in shuffled(seed, assessed):
            worse = spelled_out(declaration)
            if WAYS[way](worse, modes_of(worse)[places.index(place)][1]):
                yield way, worse
                break
