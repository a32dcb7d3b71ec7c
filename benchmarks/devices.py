"""The declarations that are timed. The figures are seeded, and no two devices are alike."""

import json
import random
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from mkdocs_rfexposure.declarations import limits

BANDS_MHZ = (
    ("2402-2480",) * 3,
    ("2412-2462",) * 4 + ("5180-5240", "5260-5320", "5500-5700", "5745-5825") * 2,
    ("699-716", "777-787", "824-849", "1710-1755", "1850-1910"),
)
"""The modes of a Bluetooth, a Wi-Fi and a cellular radio."""
MARKETS = ("fcc", "ised", "eu")
_PORTABLE_SHARE = 0.3
_POWER_SPREAD_DB = 12


class Shape(NamedTuple):
    """What stays the same when a device's figures are edited."""

    radios: Sequence[Sequence[str]]
    """For each radio, the band of each of its modes."""
    markets: Sequence[str]
    separation_mm: int
    highest_dbm: float

    @property
    def mode_count(self) -> int:
        return sum(map(len, self.radios))


def mixed_shape(number: int) -> Shape:
    """One of a product line: 1 to 3 radios, 1 to 20 modes, and all three markets for half."""
    rng = random.Random(number)
    kinds = rng.sample(BANDS_MHZ, rng.randint(1, len(BANDS_MHZ)))
    radios = [rng.sample(bands, rng.randint(1, len(bands))) for bands in kinds]
    markets = MARKETS[: rng.choice((1, 2, 3, 3))]
    if rng.random() < _PORTABLE_SHARE:
        return Shape(radios, markets, separation_mm=rng.choice((15, 20, 25)), highest_dbm=1)
    return Shape(radios, markets, separation_mm=200, highest_dbm=19)


def scaled_shape(radios: int = 1, modes: int = 1) -> Shape:
    """Three radios with twenty modes between them, or `radios` and `modes` times as many."""
    all_radios = [bands * modes for bands in BANDS_MHZ * radios]
    return Shape(all_radios, MARKETS[:1], separation_mm=200 * radios, highest_dbm=19)


def _head(name: str, markets: Sequence[str], separation_mm: int) -> str:
    return f'name = "{name}"\nrules = {json.dumps(markets)}\nseparation = "{separation_mm} mm"\n'


def _radio(
    number: int, antenna: str, bands: Iterable[str], highest_dbm: float, rng: random.Random
) -> str:
    modes = "".join(
        f'{{ name = "Mode {mode}", frequency = "{band} MHz", '
        f'power = "{highest_dbm - rng.uniform(0, _POWER_SPREAD_DB):.1f} dBm" }},\n'
        for mode, band in enumerate(bands)
    )
    return f"[radios.r{number}]\n{antenna}\nmodes = [\n{modes}]\n"


def declaration(name: str, shape: Shape) -> str:
    """The name seeds the figures."""
    rng = random.Random(name)
    text = _head(name, shape.markets, shape.separation_mm) + 'tolerance = "1 dB"\n'
    for number, bands in enumerate(shape.radios):
        gain = f'gain = "{rng.uniform(0, 3):.2f} dBi"'
        text += _radio(number, gain, bands, shape.highest_dbm, rng)
    return text


def largest_failing() -> str:
    """As many radios, modes and sets as a declaration may have, on two antennas, too close."""
    rng = random.Random(0)
    radios = [f"r{number}" for number in range(limits.RADIOS)]
    sets = [rng.sample(radios, len(radios) * 9 // 10) for _ in range(limits.SETS)]
    lows_mhz = [700 + 200 * mode for mode in range(limits.MODES // limits.RADIOS)]
    bands = [f"{low_mhz}-{low_mhz + 20}" for low_mhz in lows_mhz]
    text = _head("Largest", MARKETS, separation_mm=5) + f"simultaneous = {json.dumps(sets)}\n"
    text += '[antennas.chip]\ngain = "1 dBi"\n[antennas.whip]\ngain = "2 dBi"\n'
    for number in range(len(radios)):
        text += _radio(number, 'antenna = ["chip", "whip"]', bands, highest_dbm=10, rng=rng)
    return text
