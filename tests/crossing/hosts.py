"""Hosts of a generated module, each with the same device written in one file."""

from copy import deepcopy
from itertools import islice
from random import Random

from tests.crossing.devices import random_radio
from tests.crossing.editing import host_of, level_key, modes_of, shifted, spelled_out
from tests.crossing.modes import Draw
from tests.crossing.running import shuffled
from tests.crossing.worsening import worsened


def _sets(declaration):
    """Every radio is in one, be it alone."""
    radios = list(declaration["radios"])
    sets = declaration.get("simultaneous", [radios])
    return [*sets, *([radio] for radio in radios if not any(radio in each for each in sets))]


def _worse(module, seed):
    for _, whole in islice(worsened(module, seed), 1):
        return host_of(module, whole), whole
    return None


def _less_power(module, _):
    whole = spelled_out(module)
    for _, mode in modes_of(whole):
        if key := level_key(mode):
            mode[key] = shifted(mode[key], -2)
    return host_of(module, whole), whole


def _tolerance_forgotten(module, _):
    """The host's author means the module's ± to stay."""
    whole = spelled_out(module)
    for radio, mode in modes_of(whole):
        if isinstance(power := mode.get("power"), str) and "±" in power:
            mode["power"] = shifted(power, 1)
            bare = {"name": mode["name"], "power": mode["power"].replace(" ± 1", "")}
            return host_of(module, module) | {"radios": {radio: {"modes": [bare]}}}, whole
    return None


def _other_antenna(module, _):
    whole = spelled_out(module)
    for _, mode in modes_of(whole):
        if "antenna" in mode:
            mode["antenna"] = "own"
            whole["antennas"]["own"] = {"type": "Loop", "gain": "1 dBi"}
            return host_of(module, whole), whole
    return None


def _other_market(module, seed):
    whole = spelled_out(module)
    (other, *_) = shuffled(seed, {"fcc", "ised", "eu", "au", "jp"} - set(module["rules"])) or [None]
    if other is None:
        return None
    whole["rules"] = [*module["rules"], other]
    return host_of(module, whole), whole


def _other_use(module, seed):
    whole = spelled_out(module)
    key, value = shuffled(seed, [("body", "head-body"), ("population", "general")])[0]
    for _, mode in modes_of(whole):
        mode[key] = value
    return host_of(module, whole), whole


def _dropped_mode(module, _):
    whole = spelled_out(module)
    for radio in whole["radios"].values():
        if len(radio["modes"]) > 1:
            radio["modes"].pop(0)
            return host_of(module, whole), whole
    return None


def _dropped_radio(module, _):
    whole = spelled_out(module)
    if len(whole["radios"]) < 2:
        return None
    whole["radios"].pop(dropped := next(iter(whole["radios"])))
    host = host_of(module, whole)
    kept = ([radio for radio in each if radio != dropped] for each in _sets(module))
    return host, whole | {"simultaneous": [each for each in kept if len(each) > 1]}


def _added_radio(module, seed):
    """It counts as always on, and nobody has said how far away its antenna is."""
    whole = spelled_out(module)
    antennas = whole.get("antennas", {})
    draw = Draw(Random(f"own {seed}"), module["rules"], None, module["separation"], antennas)
    draw.solves = "separation" if module["separation"] == "min" else None
    whole["radios"]["own"] = random_radio(draw, "own")
    whole |= {"antennas": antennas} if antennas else {}
    host = host_of({"antennas": {}} | module, whole)
    whole.pop("antenna_spacing", None)
    return host, whole | {"simultaneous": [[*each, "own"] for each in _sets(module)]}


def _radios_apart(module, _):
    """The module's radios stay on together, whatever its host says."""
    if all(len(each) == 1 for each in _sets(module)):
        return None
    return host_of(module, module) | {"simultaneous": []}, spelled_out(module)


def _two_copies(module, _):
    whole = spelled_out(module)
    whole["radios"] = {
        f"{name} #{copy}": deepcopy(radio)
        for copy in (1, 2)
        for name, radio in whole["radios"].items()
    }
    whole["simultaneous"] = [
        [*(f"{radio} #1" for radio in first), *(f"{radio} #2" for radio in second)]
        for first in _sets(module)
        for second in _sets(module)
    ]
    for radio in whole["radios"].values():
        radio.pop("label", None)
    whole.pop("antenna_spacing", None)
    return {"extends": ["module.toml", "module.toml"], "name": "Host"}, whole


def _variant(module, _):
    return host_of(module, module) | {"variant_of": "module.toml"}, spelled_out(module)


HOSTS = {
    "worse": _worse,
    "less power": _less_power,
    "tolerance forgotten": _tolerance_forgotten,
    "other antenna": _other_antenna,
    "other market": _other_market,
    "other use": _other_use,
    "dropped mode": _dropped_mode,
    "dropped radio": _dropped_radio,
    "added radio": _added_radio,
    "radios apart": _radios_apart,
    "two copies": _two_copies,
    "variant": _variant,
}


def hosts_of(module, seed):
    """Yields, in a random order, each kind of host that applies, the host and its one file."""
    for kind in shuffled(seed, HOSTS):
        if pair := HOSTS[kind](module, seed):
            yield kind, *pair
