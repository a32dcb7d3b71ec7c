"""Any valid declaration gives every output, even with values at the ends of their ranges."""

import json
import random
from pathlib import Path

import pytest

from mkdocs_rfexposure.declarations.loading import Sources
from mkdocs_rfexposure.project import project_from
from mkdocs_rfexposure.publishing.outputs import Job, Output, make_outputs
from mkdocs_rfexposure.publishing.store import Store
from tests.crossing.devices import plain_device
from tests.downloads.sheets import Live
from tests.support import toml

ENDS = {
    "power": ["-150 dBm", "100 dBm"],
    "gain": ["-100 dBi", "90 dBi"],
    "frequency": ["1 kHz", "3000 GHz", "0.001-3000000 MHz", "0.3-100000 MHz", "0.001-6000 MHz"],
    "separation": ["0 mm", "0.000001 mm", "10000 m"],
    "duty_cycle": ["0.000001 %"],
    "cable_loss": ["100 dB"],
    "tolerance": ["20 dB"],
    "chains": [1024],
    "eirp_limit": ["-150 dBm"],
}


def extreme_declaration(rng):
    declaration = plain_device(rng)
    modes = [mode for radio in declaration["radios"].values() for mode in radio["modes"]]
    for mode in modes:
        mode.update({key: rng.choice(ENDS[key]) for key in rng.sample(list(ENDS), 3)})
    special = rng.choice([{}, {"gain": "max"}, {"separation": "min"}, {"measured_sar": "0 W/kg"}])
    rng.choice(modes).update(special)
    return declaration


@pytest.mark.parametrize("seed", range(40))
def test_page_json_workbook_and_pdf_are_made_and_agree(seed, tmp_path):
    path = Path(tmp_path, "a.toml")
    job = Job("key", Sources(path, {path: toml(extreme_declaration(random.Random(seed))).encode()}))
    outputs = make_outputs(project_from(tmp_path, {}, {}, {"pdf": True}), Store(tmp_path), job)
    verdict = json.loads(outputs[Output.RESULTS])["verdict"]
    assert f"rfx-is-{verdict}".encode() in outputs[Output.PAGE]
    assert Live(outputs[Output.WORKBOOK], tmp_path).verdict == verdict
    assert outputs[Output.PDF].startswith(b"%PDF")
    assert outputs[Output.MISSING_CHARACTERS] == b""
