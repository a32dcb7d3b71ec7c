"""What each key means in one file, and how it is refused."""

import copy
import tomllib

import pytest
from jsonschema import Draft7Validator

from mkdocs_rfexposure import DeclarationError
from mkdocs_rfexposure.declarations.loading import Sources
from tests.declarations.refusals import only_problem, problems
from tests.support import MODE, REPOSITORY, device, json_schema, load, radio, toml

ANTENNAS = {"a": {"gain": "2 dBi"}, "b": {"gain": {"2400-2500 MHz": "5 dBi"}}}


def mode(**keys):
    return load(device(**keys) | {"antennas": ANTENNAS}).modes[0]


def test_the_nearest_key_wins_and_a_power_replaces_an_eirp():
    modes = [{"name": "far"}, {"name": "near", "power": "3 dBm", "separation": "5 mm"}]
    radios = {"tx": {"separation": "10 cm", "modes": modes}}
    shared = {"frequency": "1 GHz", "eirp": "9 dBm", "gain": "0 dBi"}
    read = load(device(radios=radios) | shared).modes
    assert [(m.power_kind, m.level_db, m.separation_cm) for m in read] == [
        ("eirp", 9, 10),
        ("power", 3, 0.5),
    ]


def test_alternative_antennas_are_feeds_and_chains_are_one_feed():
    assert [feed.name for feed in mode(gain=None, antenna=["a", "b"]).feeds] == ["a", "b"]
    chained = mode(gain=None, chains=["a", "3 dBi"])
    assert [table[0].gain_dbi for table in chained.feeds[0].gains] == [2, 3]
    assert (chained.chains, chained.correlated) == (2, True)


@pytest.mark.parametrize(
    ("name", "span_mhz"),
    [
        *((name, (699, 716)) for name in ("LTE 12", "lte band 12", "LTE B12", "LTE-12", "n12")),
        *((name, (2400, 2483.5)) for name in ("WiFi 2.4G", "Wi-Fi 2,4 GHz", "wifi 2.4")),
        ("WiFi 5G", (5150, 5850)),
        ("5G NR n78", (3300, 3800)),
        ("UNII 2a", (5250, 5350)),
        ("ISM 915 MHz", (902, 928)),
    ],
)
def test_band_names(name, span_mhz):
    assert mode(frequency=None, band=name).spans == (span_mhz,)


@pytest.mark.parametrize("name", ["LTE 2/5", "LTE 4, 8", "LTE 1 2", "Wi-Fi 6", "Wi-Fi 5"])
def test_a_name_that_only_resembles_a_band_is_refused(name):
    assert "not a known band" in only_problem(device(frequency=None, band=name)).message


def test_a_bands_cap_holds_in_its_own_market_only():
    caps = mode(frequency=None, band="LTE 4", rules=["fcc", "fcc-d01", "eu"]).caps
    assert {rule: cap.eirp_dbm for rule, cap in caps.items()} == {"fcc": 30, "fcc-d01": 30}


@pytest.mark.parametrize(
    ("on_device", "on_mode", "cap_dbm"),
    [("20 dBm", None, 20), ("40 dBm", None, 30), (None, "40 dBm", 40)],
)
def test_only_a_limit_as_near_as_the_band_can_relax_its_cap(on_device, on_mode, cap_dbm):
    declaration = device(frequency=None, band="LTE 4", eirp_limit=on_mode)
    assert load(declaration | {"eirp_limit": on_device}).modes[0].caps["fcc"].eirp_dbm == cap_dbm


def test_a_measurement_by_rule_set():
    sar = {"default": "1 W/kg", "eu": "0.5 W/kg"}
    assert mode(rules=["fcc", "eu"], measured_sar=sar).measured_sar_w_kg == {"fcc": 1, "eu": 0.5}


@pytest.mark.parametrize(
    ("declared", "sets"),
    [
        (None, (("a", "b", "c"),)),
        ([], ()),
        ([["a", "b"], ["b", "a"], ["c"]], (("a", "b"),)),
    ],
)
def test_sets(declared, sets):
    radios = dict.fromkeys("abc", radio())
    assert load(device(radios=radios) | {"simultaneous": declared}).sets == sets


AT_MODE = "radios.tx.modes[1]"


@pytest.mark.parametrize(
    ("declaration", "key", "advice"),
    [
        (device(power=17), f"{AT_MODE}.power", "Use dBm"),
        (device(tolerence="1 dB"), f"{AT_MODE}.tolerence", 'Did you mean "tolerance"?'),
        (device(draft=True), f"{AT_MODE}.draft", "above the first [heading]"),
        (device(eirp="1 W"), f"{AT_MODE}.eirp", "Keep one"),
        (device(antenna="a"), f"{AT_MODE}.antenna", "Keep one"),
        (device(power="1 ± 1 dBm", tolerance="1 dB"), f"{AT_MODE}.tolerance", "given twice"),
        (device(power=None), AT_MODE, 'Add power = "17 dBm"'),
        (device(gain=None), AT_MODE, 'Add gain = "2 dBi"'),
        (device(frequency=None), AT_MODE, "Add frequency"),
        (device(separation=None), AT_MODE, "Add separation"),
        (device(frequency=["1 GHz", "2"]), f"{AT_MODE}.frequency[2]", "no unit"),
        (device(gain=None, antenna="aa"), f"{AT_MODE}.antenna", 'Did you mean "a"?'),
        (device(gain=None, antenna="b", frequency="5 GHz"), AT_MODE, "no gain for 5000 MHz"),
        (device(gain=None, antenna="b", frequency="2.4-2.6 GHz"), AT_MODE, "no gain for"),
        (device(band="LTE 12"), f"{AT_MODE}.frequency", "outside LTE 12"),
        (device(frequency="699-717 MHz") | {"band": "LTE 12"}, f"{AT_MODE}.frequency", "outside"),
        (device(method="mpe"), f"{AT_MODE}.method", 'method.fcc = "mpe"'),
        (device(method={"eu": "1mw"}), f"{AT_MODE}.method.eu", "not a method of eu"),
        (device(power=None, eirp="1 W", gain="max"), f"{AT_MODE}.gain", "conducted power"),
        (device(gain="max", measured_sar="1 W/kg"), f"{AT_MODE}.gain", "nothing is solved"),
        (device("min", gain="max"), AT_MODE, "cannot both be solved"),
        (device(rules=["fcc", "canada"]), "rules[2]", "not a rule set"),
        (device(radios={"tx": {"modes": [MODE, MODE]}}), "radios.tx.modes[2].name", "own name"),
        (device(radios={"tx": {}}), "radios.tx", "has no mode"),
        (device() | {"simultaneous": [["tx", "rx"]]}, "simultaneous[1]", 'no radio "rx"'),
        (device() | {"simultaneous": [["tx", "tx"]]}, "simultaneous[1]", "named twice"),
        (device() | {"simultaneous": ["tx"]}, "simultaneous[1]", '[["wifi", "lte"]]'),
        (device() | {"draft": "false"}, "draft", "without quotes"),
        (device() | {"model": "a\x1bb"}, "model", "control character"),
    ],
)
def test_bad_input_names_the_key_and_the_remedy(declaration, key, advice):
    problem = only_problem(declaration | {"antennas": ANTENNAS})
    assert problem.key == key
    assert advice in problem.message


def test_one_bad_value_hides_no_other_problem_of_its_mode():
    found = problems(device(power="1", frequency=None, gain=None, antenna="none"))
    assert [p.key for p in found] == [AT_MODE, f"{AT_MODE}.antenna", f"{AT_MODE}.power"]


def schema_paths(schema, path=()):
    """The path of every value that the format knows."""
    for option in schema.get("anyOf", [schema]):
        inner = dict(option.get("properties", {}))
        if isinstance(option.get("additionalProperties"), dict):
            inner[{"radios": "tx", "antennas": "a"}.get(path[-1], "1-3 GHz")] = option[
                "additionalProperties"
            ]
        if "items" in option:
            inner[0] = option["items"]
        for key, value in inner.items():
            yield (*path, key)
            yield from schema_paths(value, (*path, key))


def with_value(tree, path, value):
    if not path:
        return value
    key, *rest = path
    if key == 0:
        return [with_value(tree[0] if isinstance(tree, list) else None, rest, value)]
    tree = copy.copy(tree) if isinstance(tree, dict) else {}
    return tree | {key: with_value(tree.get(key), rest, value)}


WRONG = ["", "x", -1, True, [], [[1]], {}, {"": {}}]
BASE = device(gain=None, antenna="a") | {"antennas": ANTENNAS}
# Radios and modes read their settings as the device does, and rule sets and findings are alike.
PATHS = [
    path
    for path in schema_paths(json_schema())
    if not {"fcc-d01", "ised", "ised-5", "eu"} & set(path)
    and not (path[0] == "radios" and len(path) > 2 and path[2] not in ("modes", "drop"))
]


@pytest.mark.parametrize("top_key", sorted({path[0] for path in PATHS}))
def test_a_wrong_shape_in_a_file_or_its_host_is_read_or_located(top_key):
    host, part = REPOSITORY / "host.toml", REPOSITORY / "part.toml"
    plain = BASE | {"extends": "part.toml"}
    found = []
    for path in (path for path in PATHS if path[0] == top_key):
        for value in WRONG:
            for top, below in (
                (with_value(plain, path, value), BASE),
                (plain, with_value(BASE, path, value)),
            ):
                try:
                    Sources(host, {host: toml(top).encode(), part: toml(below).encode()}).device()
                except DeclarationError as error:
                    found += error.problems
    assert any(problem.key.startswith(top_key) for problem in found)
    assert all(problem.line > 0 and problem.path in (host, part) for problem in found)


def test_the_schema_is_valid_and_describes_every_key():
    Draft7Validator.check_schema(json_schema())
    assert all("description" in key for key in json_schema()["properties"].values())


def test_the_schema_accepts_the_examples():
    examples = sorted((REPOSITORY / "devices").rglob("*.toml"))
    validator = Draft7Validator(json_schema())
    assert examples
    for path in examples:
        assert list(validator.iter_errors(tomllib.loads(path.read_text("utf-8")))) == []


@pytest.mark.parametrize("keys", [{"powr": "1 W"}, {"power": 17}, {"body": "foot"}])
def test_the_schema_marks_mistakes(keys):
    assert not Draft7Validator(json_schema()).is_valid(tomllib.loads(toml(device(**keys))))
