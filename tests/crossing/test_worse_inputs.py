"""A worse input never improves a result, never drops a warning, and counts as growth."""

import shutil
from itertools import islice

import pytest

from mkdocs_rfexposure import DeclarationError, assess, load_device
from tests.crossing.devices import FILES
from tests.crossing.editing import has_dish, host_of, modes_of, spelled_out
from tests.crossing.running import PASSING, assessed_host, cases_met, require, results, warnings
from tests.crossing.worsening import WAYS, worsened
from tests.filing.recording import record
from tests.support import toml, write

RANKS = ("exempt", "complies", "needs-evaluation", "exceeds")
# These doubt a pass, and so go when the pass does.
ABOUT_A_PASS = {"thin-margin", "band-edge", "exceeds-farther-out", "gain-assumed", "turns-add-up"}
# These doubt a mode's figure, and go if it has none any more, in which case it does not pass.
ABOUT_A_FIGURE = {"sar-at-a-distance", "unscaled-measurement", "near-field"}
# These say that a figure looks too good beside another, and the worse input mends just that.
MENDED_BY = {
    "measured-above-tune-up": {"power", "tolerance", "bandwidth", "frequency"},
    "unscaled-measurement": {"measured_sar", "measured_density", "measured_field"},
    "sar-at-a-distance": {"separation"},
    "doubtful-dish": {"gain", "diameter", "efficiency", "frequency"},
}


def compare_figures(way, old, new, figure):
    where = way, old, new
    if old["verdict"] not in PASSING:
        require(new["verdict"] not in PASSING, f"worse {way} gives a pass", *where)
    # Where a lab's result lapses or no method applies any more, there is nothing to exceed.
    if new[figure] is None or old[figure] is None:
        return
    require(new[figure] >= old[figure] * (1 - 1e-9), f"worse {way} lowers a {figure}", *where)
    is_no_better = RANKS.index(new["verdict"]) >= RANKS.index(old["verdict"])
    require(is_no_better, f"worse {way} improves a verdict", *where)


def modes_without_a_ratio(result):
    return sum(m["ratio"] is None for each in result["assessments"].values() for m in each["modes"])


def compare(way, declaration, before, after):
    modes = [mode for _, mode in modes_of(declaration)]
    # A solved gain or distance gives way to the worse input, and a ratio may then fall.
    solves = declaration["separation"] == "min" or any(m.get("gain") == "max" for m in modes)
    # OET 65's density steps up where the far field starts, and these move a person over that step.
    steps = way in ("separation", "diameter") and any(has_dish(declaration, m) for m in modes)
    if steps:
        return
    for rule, old in before["assessments"].items():
        new = after["assessments"][rule]
        if old["verdict"] not in PASSING:
            require(new["verdict"] not in PASSING, f"worse {way} gives the device a pass", rule)
        for table, figure in () if solves else (("modes", "ratio"), ("sets", "sum")):
            for pair in zip(old[table], new[table], strict=True):
                compare_figures(way, *pair, figure)
    dropped = warnings(before) - warnings(after) - ABOUT_A_PASS
    if modes_without_a_ratio(after) > modes_without_a_ratio(before):
        dropped -= ABOUT_A_FIGURE
    for code in dropped:
        require(way in MENDED_BY.get(code, ()), f"worse {way} drops {code}")


@pytest.mark.parametrize("where", ["the same file", "a host"])
def test_a_worse_input_improves_nothing(where):
    def check(declaration, seed):
        before = results(declaration)
        for way, worse in islice(worsened(declaration, seed), 3):
            try:
                if where == "a host":
                    after = assessed_host(declaration, host_of(declaration, worse)).to_dict()
                else:
                    after = results(worse)
            except DeclarationError:
                yield "refused"
                continue
            compare(way, spelled_out(declaration), before, after)
            yield way

    assert cases_met(check, 150) >= set(WAYS)


def test_a_worse_input_is_growth_since_a_filing(tmp_path):
    def check(declaration, seed):
        folder, rule = tmp_path / "devices", declaration["rules"][0]
        shutil.rmtree(folder, ignore_errors=True)
        write(folder, FILES | {"module.toml": declaration})
        write(folder, {"host.toml": host_of(declaration, declaration)})
        path = folder / ("host.toml" if seed % 3 == 0 else "module.toml")
        record(path, rule)
        for way, worse in islice(worsened(declaration, seed), 4):
            written = host_of(declaration, worse) if path.stem == "host" else worse
            write(folder, {path.name: written})
            try:
                result = assess(load_device(path)).to_dict()
            except DeclarationError:
                continue
            filed = result["assessments"][rule]["filed"]
            require(filed["status"] == "grown", f"worse {way} is no growth", toml(written), filed)
            yield way

    assert cases_met(check, 80) >= set(WAYS)
