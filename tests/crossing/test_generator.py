"""The generator reaches every key, so that a new feature has to join it."""

from random import Random

from mkdocs_rfexposure.rules.inputs import INPUTS, inputs_for
from tests.crossing.devices import random_device
from tests.crossing.editing import spelled_out
from tests.crossing.hosts import hosts_of
from tests.crossing.running import PASSING, cases_met, require, results
from tests.crossing.worsening import WAYS
from tests.support import ALL_RULES, json_schema

ANY_NAME = "*"


def branches(schema):
    """A schema, its alternatives, and those of its items."""
    yield schema
    for each in (*schema.get("anyOf", ()), *schema.get("oneOf", ()), schema.get("items")):
        yield from branches(each) if isinstance(each, dict) else ()


def children(schema):
    for branch in branches(schema):
        yield from branch.get("properties", {}).items()
        if isinstance(named := branch.get("additionalProperties"), dict):
            yield ANY_NAME, named


def step(key):
    """Each table by rule set needs to be met with one, and each rule set in one such table."""
    return "RULES" if key in ALL_RULES else key


def schema_paths(schema, path=()):
    for key, child in children(schema):
        yield (*path, step(key))
        yield from schema_paths(child, (*path, step(key)))


def written_paths(value, schema, path=()):
    if isinstance(value, list):
        for each in value:
            yield from written_paths(each, schema, path)
    elif isinstance(value, dict):
        known = dict(children(schema))
        for name, each in value.items():
            key = name if name in known else ANY_NAME
            yield (*path, step(key))
            yield from written_paths(each, known[key], (*path, step(key)))


def test_every_key_is_written_at_every_level():
    schema = json_schema()
    missing = set(schema_paths(schema))
    assert ("radios", ANY_NAME, "modes", "measured_field", "h") in missing
    for seed in range(5000):
        device = random_device(Random(seed))
        hosts = [host for _, host, _ in hosts_of(device, seed)] if seed < 30 else []
        missing -= set(written_paths([device, *hosts], schema))
        if not missing:
            break
    assert missing == set()


def test_every_input_that_can_be_worse_is_made_worse():
    inputs_for("fcc")
    assert {each.key for each in INPUTS if each.worse} <= set(WAYS)


def test_devices_are_valid_and_mean_the_same_spelled_out():
    def check(declaration, _):
        result = results(declaration)
        again = results(spelled_out(declaration))
        require(again["assessments"] == result["assessments"], "where a key stands matters")
        for rule, each in result["assessments"].items():
            yield rule, each["verdict"] in PASSING
            yield from (mode["method"] for mode in each["modes"])

    met = cases_met(check, 80)
    assert met >= {(rule, passes) for rule in ALL_RULES for passes in (True, False)}
    assert met >= {"mpe", "aperture", "field", "measured", "sar-exemption", "low-power", "1mw"}
