"""A worse input never improves a result, never drops a warning, and counts as growth."""

import shutil
from copy import deepcopy
from itertools import islice

import pytest

from mkdocs_rfexposure import DeclarationError, assess, load_device
from tests.crossing.devices import FILES
from tests.crossing.editing import (
    LAB_KEYS,
    antennas_of,
    has_dish,
    host_of,
    is_measured,
    modes_of,
    spelled_out,
)
from tests.crossing.running import PASSING, assessed_host, cases_met, require, results, warnings
from tests.crossing.worsening import WAYS, worsened
from tests.filing.recording import record
from tests.support import toml, write

RANKS = ("exempt", "complies", "needs-evaluation", "exceeds")
# These doubt a pass, and so go when the pass does.
ABOUT_A_PASS = {"thin-margin", "band-edge", "exceeds-farther-out", "gain-assumed", "turns-add-up"}
ABOUT_AN_EXEMPTION = {"field-strength-near-field"}
# These doubt a mode's figure, and go if it has none any more, in which case it does not pass.
ABOUT_A_FIGURE = {"sar-at-a-distance", "unscaled-measurement", "near-field"}
# These say that a figure looks too good beside another, and the worse input mends just that.
MENDED_BY = {
    "measured-above-tune-up": {"power", "tolerance", "bandwidth", "frequency"},
    "unscaled-measurement": {"measured_sar", "measured_density", "measured_field"},
    "sar-at-a-distance": {"separation"},
    # A range that is mostly outside an unlicensed band is no longer taken to be in it.
    "over-cap": {"frequency"},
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


def exempt_modes(result):
    return sum(m["verdict"] == "exempt" for r in result["assessments"].values() for m in r["modes"])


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
    if exempt_modes(after) < exempt_modes(before):
        dropped -= ABOUT_AN_EXEMPTION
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
            # In its own file, a mean that was read at more duty is a mean of lower peaks.
            is_read_anew = where != "a host" and "measured_density" in str(declaration)
            if not (is_read_anew and way in ("duty_cycle", "period")):
                compare(way, spelled_out(declaration), before, after)
            yield way

    assert cases_met(check, 90) >= set(WAYS)


def as_measured(declaration):
    """Each mode with a lab's result, with all that describes it."""
    return {
        (radio, mode["name"]): deepcopy(
            ({"separation": declaration["separation"]} | mode, antennas_of(declaration, mode))
        )
        for radio, mode in modes_of(declaration)
        if is_measured(mode)
    }


def test_a_labs_result_clears_no_host_in_which_the_mode_is_worse():
    def check(module, seed):
        before = as_measured(spelled_out(module))
        for way, worse in worsened(module, seed) if before else ():
            changed = [key for key, mode in as_measured(worse).items() if mode != before[key]]
            if way in LAB_KEYS or not changed:
                continue
            # What is better elsewhere makes up for nothing.
            for radio, mode in modes_of(worse) if way == "power" else ():
                if (radio, mode["name"]) in changed:
                    mode.setdefault("duty_cycle", "10 %")
            host = host_of(module, worse)
            try:
                result = assessed_host(module, host).to_dict()
            except DeclarationError:
                continue
            for mode in (m for each in result["assessments"].values() for m in each["modes"]):
                is_cleared = mode["method"] in ("measured", "field") and mode["verdict"] in PASSING
                if (mode["radio"], mode["mode"]) in changed:
                    require(not is_cleared, f"a result outlives worse {way}", toml(host), mode)
                    yield way

    assert cases_met(check, 60) >= {"power", "gain", "separation", "duty_cycle", "frequency"}


def test_a_modules_acceptance_hides_nothing_worse_in_a_host():
    def messages(result, code):
        return {each["message"] for each in result["findings"] if each["code"] == code}

    def check(declaration, seed):
        declaration = {key: value for key, value in declaration.items() if key != "accept"}
        alone = results(declaration)
        module = declaration | {"accept": dict.fromkeys(warnings(alone), "It was reviewed.")}
        for way, worse in islice(worsened(declaration, seed), 2 if warnings(alone) else 0):
            host = host_of(declaration, worse)
            try:
                raised, left = (assessed_host(m, host).to_dict() for m in (declaration, module))
            except DeclarationError:
                continue
            for code in warnings(raised) & warnings(alone):
                new = messages(raised, code) - messages(alone, code)
                require(
                    not new or code in warnings(left), f"{code} is hidden", way, toml(host), new
                )
                yield "another" if new else "the same"

    assert cases_met(check, 40) == {"another", "the same"}


def test_a_worse_input_is_growth_since_a_filing(tmp_path):
    def check(declaration, seed):
        folder, rule = tmp_path / "devices", declaration["rules"][0]
        shutil.rmtree(folder, ignore_errors=True)
        write(folder, FILES | {"module.toml": declaration})
        write(folder, {"host.toml": host_of(declaration, declaration)})
        path = folder / ("host.toml" if seed % 3 == 0 else "module.toml")
        record(path, rule)
        for way, worse in islice(worsened(declaration, seed, rule), 4):
            written = host_of(declaration, worse) if path.stem == "host" else worse
            write(folder, {path.name: written})
            try:
                result = assess(load_device(path)).to_dict()
            except DeclarationError:
                continue
            filed = result["assessments"][rule]["filed"]
            require(filed["status"] == "grown", f"worse {way} is no growth", toml(written), filed)
            is_routed = filed["route"] not in ("none", "class-1") and "exhibit" in filed["stale"]
            require(is_routed, f"worse {way} needs no filing", toml(written), filed)
            yield way

    assert cases_met(check, 70) >= set(WAYS)
