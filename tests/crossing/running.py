"""Holds the generated devices to a property, and cuts down those that break it.

RFEXPOSURE_CROSSINGS multiplies the number of devices.
"""

import os
from collections import Counter
from copy import deepcopy
from pathlib import Path
from random import Random

from mkdocs_rfexposure import DeclarationError, assess
from mkdocs_rfexposure.declarations.loading import Sources
from tests.crossing.devices import random_device
from tests.support import assessed, toml

MULTIPLIER = float(os.environ.get("RFEXPOSURE_CROSSINGS", "1"))
PASSING = ("exempt", "complies")
_NEEDED = ("name", "separation", "rules", "radios", "modes")


class Fault(Exception):
    """Its first argument says in a few words what is wrong, and the others give the details."""


def require(holds, what, *details):
    if not holds:
        raise Fault(what, *details)


def results(declaration):
    return assessed(declaration).to_dict()


def assessed_host(module, host):
    paths = [Path(name).absolute() for name in ("host.toml", "module.toml")]
    files = {path: toml(each).encode() for path, each in zip(paths, (host, module), strict=True)}
    return assess(Sources(paths[0], files).device())


def warnings(result):
    return {each["code"] for each in result["findings"] if each["level"] == "warning"}


def shuffled(seed, names):
    """An order that the others keep when one is removed, so that a fault survives shrinking."""
    return sorted(names, key=lambda name: Random(f"{seed} {name}").random())


def _removals(node, path=()):
    for key in list(node) if isinstance(node, dict) else range(len(node)):
        if key not in _NEEDED or (key == "separation" and path):
            yield (*path, key)
        if isinstance(node[key], dict) or key in ("modes", "rules") or path[-1:] == ("modes",):
            yield from _removals(node[key], (*path, key))


def _without(declaration, path):
    node = smaller = deepcopy(declaration)
    for key in path[:-1]:
        node = node[key]
    del node[path[-1]]
    return smaller


def _shrunk(check, declaration, seed, fault):
    """Removes keys, modes and radios for as long as the same fault stays."""
    for path in _removals(declaration):
        smaller = _without(declaration, path)
        try:
            assessed(smaller)
            list(check(smaller, seed))
        except DeclarationError:
            continue
        except Fault as found:
            if found.args[0] == fault.args[0]:
                return _shrunk(check, smaller, seed, found)
    return declaration, fault


def cases_met(check, count):
    """Runs `check(declaration, seed)`, which yields the kinds of case that it has tried."""
    met, faults = Counter(), {}
    seeds = range(max(count, round(count * MULTIPLIER)))
    for seed in seeds:
        declaration = random_device(Random(seed))
        try:
            met.update(check(declaration, seed))
        except Fault as fault:
            faults.setdefault(fault.args[0], []).append((declaration, seed, fault))
        except Exception as error:
            error.add_note(f"Seed {seed}:\n{toml(declaration)}")
            raise
    print(f"{len(seeds)} devices: {dict(met)}")
    reports = []
    for what, found in faults.items():
        declaration, fault = _shrunk(check, *found[0])
        heading = f"## {what}: {len(found)} times, seeds {[each[1] for each in found[:9]]}"
        reports.append("\n".join([heading, toml(declaration), *map(str, fault.args[1:])]))
    if reports:
        raise AssertionError("\n\n".join(reports))
    return set(met)
