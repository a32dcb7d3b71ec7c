"""Seeded random devices, each both as the oracle's modes and as a declaration."""

import random
from dataclasses import dataclass, replace

from tests.graph.oracle import METHODS, Mode
from tests.support import ORACLE_RULES

BREAKS_MHZ = [0.1, 0.3, 1.34, 3, 10, 20, 30, 48, 100, 300, 400, 450, 835, 1500, 1900, 2000, 2450]
BREAKS_MHZ += [3500, 5800, 6000, 10_000, 30_000, 100_000, 150_000, 300_000]
NEAR_CM = [0, 0.3, 0.5, 0.64, 1, 1.25, 1.8, 2.5, 4.31, 4.9, 5, 5.1, 7, 12, 19.9]
FAR_CM = [20, 20, 20.1, 30, 40, 40.1, 100, 500]


@dataclass(frozen=True)
class Sample:
    cm: float
    radios: dict[str, list[Mode]]
    sets: list[list[str]]
    spacing_cm: float = 0

    def each_mode(self, change):
        radios = {name: [change(mode) for mode in modes] for name, modes in self.radios.items()}
        return replace(self, radios=radios)

    def declaration(self, rules=ORACLE_RULES):
        return {
            "name": "Random device",
            "rules": rules,
            "separation": f"{self.cm} cm",
            "antenna_spacing": f"{self.spacing_cm} cm" if self.spacing_cm else None,
            "simultaneous": self.sets,
            "radios": {
                name: {"modes": [self._mode(f"m{i}", mode, rules) for i, mode in enumerate(modes)]}
                for name, modes in self.radios.items()
            },
        }

    def _mode(self, name, mode, rules):
        return {
            "name": name,
            "frequency": [f"{a} MHz" if a == b else f"{a}-{b} MHz" for a, b in mode.bands],
            "eirp" if mode.radiated else "power": f"{mode.mw:.9f} mW",
            "tolerance": f"{mode.tolerance_db} dB",
            "duty_cycle": f"{mode.duty * 100} %",
            "gain": f"{mode.gain_dbi:.6f} dBi",
            "cable_loss": f"{mode.loss_db} dB",
            "separation": None if mode.cm == self.cm else f"{mode.cm} cm",
            "population": "occupational" if mode.occupational else "general",
            "body": "extremity" if mode.extremity else "head-body",
            "ground_reflection": mode.reflection,
            "measured_sar": None if mode.sar is None else f"{mode.sar} W/kg",
            "measured_density": None if mode.density is None else f"{mode.density} mW/cm²",
            "method": {rule: mode.pinned[rule] for rule in rules if rule in mode.pinned} or None,
        }


def _band(rng, usual):
    def frequency():
        if usual:
            return round(rng.uniform(300, 5000), 1)
        return rng.choice(BREAKS_MHZ) if rng.random() < 0.5 else round(10 ** rng.uniform(0, 4.6), 2)

    centre = frequency()
    below, above = (rng.choice([1, 1, 1.02, 1.2, 1.2 if usual else 3]) for _ in range(2))
    return round(centre / below, 4), round(centre * above, 4)


def _mode(rng, cm, level_mw, usual, conducted):
    def sometimes(chance):
        return rng.random() < chance

    mode = Mode(
        bands=tuple(dict.fromkeys(_band(rng, usual) for _ in range(rng.choice([1, 1, 1, 2])))),
        cm=cm,
        mw=round(level_mw * 10 ** rng.uniform(-1, 0.3), 6),
        tolerance_db=rng.choice([0, 0, 1, 1.5]),
        duty=rng.choice([1, 1, 0.5, 0.125]),
        gain_dbi=round(rng.uniform(-4, 8), 2),
        loss_db=rng.choice([0, 0, 0.7, 3]),
        occupational=sometimes(0.2),
        extremity=sometimes(0.2),
        reflection=sometimes(0.1),
        pinned={rule: rng.choice(list(METHODS[rule])) for rule in METHODS if sometimes(0.12)},
    )
    if conducted:
        return mode
    mode = replace(mode, radiated=sometimes(0.2))
    if sometimes(0.1):
        mode = replace(mode, cm=rng.choice(NEAR_CM + FAR_CM))
    if sometimes(0.06):
        return replace(mode, sar=round(10 ** rng.uniform(-1, 1), 3))
    if sometimes(0.06):
        # One range: no rule gives the term of a wrong kind of result that fails only some ranges.
        return replace(mode, bands=mode.bands[:1], density=round(10 ** rng.uniform(-2, 0.7), 3))
    return mode


def samples(seed, count, *, conducted=False, distances_cm=(*NEAR_CM, *FAR_CM)):
    """Powers lie around the limits. `conducted` also leaves out lab results and own separations."""
    rng = random.Random(seed)
    for _ in range(count):
        cm = rng.choice(distances_cm)
        level_mw = 0.8 if rng.random() < 0.15 else max(cm, 0.5) ** 2 * 10 ** rng.uniform(0, 1.2)
        usual = rng.random() < 0.5
        radios = {
            name: [_mode(rng, cm, level_mw, usual, conducted) for _ in range(rng.randint(1, 2))]
            for name in "abc"[: rng.randint(1, 3)]
        }
        sets = [list(radios)] if len(radios) > 1 else []
        if len(radios) == 3 and rng.random() < 0.5:
            sets = [["a", "b"], ["a", "c"]]
        first = radios["a"]
        first[0] = replace(first[0], cm=cm)
        yield Sample(cm, radios, sets, rng.choice([0, 1.9, 2]))
