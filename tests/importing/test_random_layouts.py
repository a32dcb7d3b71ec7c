"""A random device gives the same exposure from each layout in each format."""

import csv
import math
import random
from typing import NamedTuple

import pytest

from mkdocs_rfexposure import assess
from mkdocs_rfexposure.commands.import_files import import_file
from mkdocs_rfexposure.importing import reading
from mkdocs_rfexposure.importing.documents.isolation import read_here
from mkdocs_rfexposure.importing.options import ImportOptions
from tests.importing.documents import write_docx, write_pdf, write_xlsx
from tests.support import assessed, load

# The name in a table, the radio, and the band's range in MHz.
KINDS = [
    ("BLE", "bt", "2402-2480"),
    ("2.4G WIFI", "low", "2400-2483.5"),
    ("WLAN U-NII-3", "high", "5725-5850"),
    ("LTE Band 12", "cell", "699-716"),
    ("WCDMA II", "cell", "1850-1910"),
    ("NR n41", "nr", "2496-2690"),
]
HEADER = ["Mode", "Frequency (MHz)", "Tune-up power (dBm)", "Gain (dBi)"]


class Mode(NamedTuple):
    name: str
    radio: str
    mhz: str
    dbm: float
    dbi: float

    @property
    def row(self):
        return [self.name, self.mhz, self.dbm, self.dbi]


def plain(modes):
    return [[HEADER, *(m.row for m in modes)]]


def named_bands(modes):
    return [[["Band", "Power (dBm)", "Gain (dBi)"], *([m.name, f"<{m.dbm}", m.dbi] for m in modes)]]


def stacked(modes):
    first, *others = modes
    return [*plain([first]), "More", [HEADER[::-1], *(m.row[::-1] for m in others)]]


def side_by_side(modes):
    return [[HEADER * 2, modes[0].row + modes[1].row, modes[2].row + modes[3].row]]


def channels(modes):
    header = ["Mode", "Low (dBm)", "Mid (dBm)", "High (dBm)", "Gain (dBi)"]
    return [[header, *([m.name, m.dbm - 2, m.dbm, m.dbm - 1, m.dbi] for m in modes)]]


def min_typ_max(modes):
    header = [["Mode", "Gain", "Power (dBm)", "", ""], ["", "(dBi)", "Min", "Typ", "Max"]]
    return [[*header, *([m.name, m.dbi, m.dbm - 4, m.dbm - 2, m.dbm] for m in modes)]]


def across(modes):
    return [[list(column) for column in zip(*plain(modes)[0], strict=True)]]


def gain_above(modes):
    return [
        block
        for m in modes
        for block in (f"{m.name}: antenna gain = {m.dbi} dBi", [HEADER[1:3], [m.mhz, m.dbm]])
    ]


def antenna_table(modes):
    antennas = [["Band", "Antenna gain (dBi)"], *([m.name, m.dbi] for m in modes)]
    return [antennas, "Power", [HEADER[:3], *(m.row[:3] for m in modes)]]


def chain_columns(modes):
    header = ["Mode", "Ant 1 (dBm)", "Ant 2 (dBm)", "Gain (dBi)"]
    return [[header, *([m.name, m.dbm, m.dbm, m.dbi] for m in modes)]]


def chain_rows(modes):
    return [[[*HEADER, "Chain"], *([*m.row, chain] for m in modes for chain in (0, 1))]]


def write_csv(path, *blocks):
    with path.open("w", newline="", encoding="utf-8") as file:
        for block in blocks:
            csv.writer(file).writerows([[block]] if isinstance(block, str) else [*block, []])
    return path


def exposure(assessment):
    """The worst ratio of each radio, and the sum."""
    result, worst = assessment.rule_sets["fcc"], {}
    for mode in result.modes:
        worst[mode.radio] = max(worst.get(mode.radio, 0), mode.ratio)
    return [*sorted(worst.values()), *(each.sum for each in result.sets)]


WRITERS = {"csv": write_csv, "xlsx": write_xlsx, "docx": write_docx, "pdf": write_pdf}
CHAINED = [chain_columns, chain_rows]
LAYOUTS = [plain, named_bands, stacked, side_by_side, channels, min_typ_max, across]


@pytest.mark.parametrize("suffix", WRITERS)
@pytest.mark.parametrize("layout", [*LAYOUTS, gain_above, antenna_table, *CHAINED])
def test_the_exposure_is_that_of_the_written_declaration(tmp_path, layout, suffix, monkeypatch):
    chance, chains = random.Random(f"{layout.__name__} {suffix}"), 1 + (layout in CHAINED)
    for _ in range(3):
        modes = [
            Mode(*kind, chance.randint(-10, 60) / 2, chance.randint(-6, 16) / 2)
            for kind in chance.sample(KINDS, 4)
        ]
        radios = {}
        for m in modes:
            power = f"{m.dbm + 10 * math.log10(chains)} dBm"
            keys = {"frequency": f"{m.mhz} MHz", "power": power, "gain": f"{m.dbi} dBi"}
            radios.setdefault(m.radio, {"chains": chains, "modes": []})["modes"].append(
                {"name": m.name, **keys}
            )
        written = exposure(assessed({"name": "Hub", "separation": "20 cm", "radios": radios}))
        path = WRITERS[suffix](tmp_path / f"hub.{suffix}", *layout(modes))
        text, _ = import_file(path, ImportOptions(separation="20 cm"))
        imported = exposure(assess(load(text)))
        assert imported == pytest.approx(written, rel=0.003)
        assert all(
            ours >= right * (1 - 1e-9) for ours, right in zip(imported, written, strict=True)
        )
        # The first file has gone through a child process, which is slow to start.
        monkeypatch.setattr(reading, "read_isolated", read_here)
