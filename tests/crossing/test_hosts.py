"""A host gives what the same device written in one file gives, or says why not."""

from itertools import islice

import pytest

from mkdocs_rfexposure import DeclarationError
from tests.crossing.editing import is_measured, modes_of
from tests.crossing.hosts import HOSTS, hosts_of
from tests.crossing.running import PASSING, assessed_host, cases_met, require, results, warnings
from tests.downloads.sheets import same
from tests.support import device, radio, toml

# Only these tell the author that a host's figures may not be the ones that were meant.
EXPLANATIONS = {"borrowed-setting", "set-dropped", "tolerance-dropped"}
# A host's own power discards the module's `measured_power`, which was for another power.
ABOUT_THE_MODULES_POWER = {"measured-above-tune-up", "unscaled-measurement"}


def figures(result):
    found = {}
    for rule, each in result["assessments"].items():
        for mode in each["modes"]:
            found[rule, mode["population"], mode["radio"], mode["mode"]] = mode, "ratio"
        for together in each["sets"]:
            found[rule, together["population"], frozenset(together["radios"])] = together, "sum"
    return {key: (row["verdict"], row[figure]) for key, (row, figure) in found.items()}


def differences(first, second):
    first, second = figures(first), figures(second)
    return {
        key: (first.get(key), second.get(key))
        for key in first | second
        if key not in first or key not in second or not all(map(same, first[key], second[key]))
    }


def is_stricter(differing):
    return all(
        host and one and (host[1] is None or (one[1] is not None and host[1] >= one[1]))
        for host, one in differing.values()
    )


def has_lapsed(whole, differing):
    """A measured mode has lost its ratio, and nothing passes that does not in one file."""
    measured = {(radio, mode["name"]) for radio, mode in modes_of(whole) if is_measured(mode)}
    pairs = [pair for pair in differing.values() if None not in pair]
    return (
        len(pairs) == len(differing)
        and any(key[2:] in measured and host[1] is None for key, (host, _) in differing.items())
        and not any(host[0] in PASSING and one[0] not in PASSING for host, one in pairs)
    )


def test_a_host_gives_what_one_file_gives():
    def check(module, seed):
        for kind, host, whole in islice(hosts_of(module, seed), 3):
            try:
                hosted = assessed_host(module, host).to_dict()
            except DeclarationError:
                yield "refused"
                continue
            try:
                expected = results(whole)
            except DeclarationError as error:
                require(False, f"{kind}: only one file is refused", toml(host), error)
            differing = differences(hosted, expected)
            if not differing:
                lost = warnings(expected) - warnings(hosted) - ABOUT_THE_MODULES_POWER
                # A module's grant is for its own radios, and that of one file for all.
                lost -= {"outside-grant"} if kind in ("added radio", "two copies") else set()
                require(not lost, f"{kind}: the host lacks {sorted(lost)}", toml(host))
                yield "same"
            elif EXPLANATIONS & {each["code"] for each in hosted["findings"]}:
                yield "explained"
            elif kind == "added radio" and is_stricter(differing):
                # The module's device-wide keys reach the new radio too, which then errs safely.
                yield "stricter"
            else:
                require(has_lapsed(whole, differing), f"{kind}: differs", toml(host), differing)
                yield "lapsed"
            yield kind

    assert cases_met(check, 80) >= {*HOSTS, "same", "explained", "lapsed"}


@pytest.mark.parametrize("easier", [{"body": "extremity"}, {"population": "occupational"}])
def test_a_modules_easier_limits_do_not_reach_a_hosts_radio_unsaid(easier):
    """30 mW is over the 20 mW of EN 62479 for the public's head and body."""
    own = {"radios": {"own": radio(power="30 mW")}, "simultaneous": []}
    module = device("5 mm", ["eu"], power="1 mW") | easier
    hosted = assessed_host(module, {"extends": ["module.toml"], "name": "Host"} | own).to_dict()
    assert hosted["verdict"] not in PASSING or "borrowed-setting" in warnings(hosted)
