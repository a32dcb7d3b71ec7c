"""Reads and rewrites declarations, given as dicts, as a user would."""

import re
from copy import deepcopy

LAB_KEYS = ("measured_sar", "measured_density", "measured_field")
LEVEL_KEYS = ("power", "eirp", "erp", "field_strength")
DISH_KEYS = ("diameter", "efficiency", "feed_diameter")
# What a key means can depend on whether another is nearer to the mode, so each group moves as one.
GROUPS = (
    ("frequency", "band", "eirp_limit", "erp_limit"),
    (*LEVEL_KEYS, "tolerance", "bandwidth", "measured_power", "power_basis"),
    ("gain", "antenna", "chains", "correlated", *DISH_KEYS),
    ("duty_cycle", "duty_basis"),
    LAB_KEYS,
    *((key,) for key in ("cable_loss", "ground_reflection", "population", "body", "method")),
)
_NUMBER = re.compile(r"-?[\d.]+")


def number(text):
    return float(_NUMBER.match(text)[0])


def with_figures(value, change):
    """Changes the leading number of a text, or of each in a list by chain or a table by market."""
    if isinstance(value, dict):
        return {key: with_figures(each, change) for key, each in value.items()}
    if isinstance(value, list):
        return [with_figures(each, change) for each in value]
    figure = f"{change(number(value)):.10f}".rstrip("0").rstrip(".")
    return _NUMBER.sub(figure, value, count=1)


def shifted(value, by):
    return with_figures(value, lambda figure: figure + by)


def scaled(value, factor):
    return with_figures(value, lambda figure: figure * factor)


def modes_of(declaration):
    """Each mode with its radio's name. Only after `spelled_out` does it hold all of its keys."""
    return [(name, m) for name, radio in declaration["radios"].items() for m in radio["modes"]]


def is_measured(mode):
    return any(key in mode for key in LAB_KEYS)


def is_radiated(mode):
    return any(key in mode for key in LEVEL_KEYS[1:])


def level_key(mode):
    return next((key for key in LEVEL_KEYS if key in mode), None)


def antennas_of(declaration, mode):
    """The tables that describe a mode's antennas: the named ones, or else the mode itself."""
    names = mode.get("antenna", [])
    names = [names] if isinstance(names, str) else names
    return [declaration["antennas"][name] for name in names] or [mode]


def has_dish(declaration, mode):
    return any("diameter" in antenna for antenna in antennas_of(declaration, mode))


def _take(table, keys):
    return {key: table.pop(key) for key in keys if key in table}


def spelled_out(declaration):
    """A copy in which each mode has its own keys. Only the device's separation stays shared."""
    declaration = deepcopy(declaration)
    keys = ["equipment_class", *(key for group in GROUPS for key in group)]
    of_device = _take(declaration, keys)
    for radio in declaration["radios"].values():
        of_radio = _take(radio, [*keys, "separation"])
        radio["modes"] = [deepcopy(of_device | of_radio) | mode for mode in radio["modes"]]
    return declaration


def share(parent, children, group):
    """Moves a group of keys up, if all children agree on it."""
    first, *others = ({key: child[key] for key in group if key in child} for child in children)
    if all(other == first for other in others):
        for child in children:
            parent.update(_take(child, group))


def separation_text(public_cm, workers_cm=None):
    if workers_cm is None:
        return f"{public_cm:.6f} cm"
    return {"general": f"{public_cm:.6f} cm", "occupational": f"{workers_cm:.6f} cm"}


def moved(declaration, public_cm, workers_cm=None):
    """Every antenna is at that distance."""
    declaration = spelled_out(declaration)
    declaration["separation"] = separation_text(public_cm, workers_cm)
    for _, mode in modes_of(declaration):
        mode.pop("separation", None)
        if is_measured(mode):
            # A lab's result is declared with the one distance at which it was read.
            mode["separation"] = separation_text(public_cm if workers_cm is None else workers_cm)
    return declaration


def with_solved_separation(declaration, results):
    declaration = spelled_out(declaration)
    if declaration["separation"] == "min":
        declaration["separation"] = separation_text(results["separation_cm"])
    return declaration


def host_of(module, wanted):
    """What a host writes to turn `module` into `wanted`. Neither may lack a key of the other's."""
    module, wanted = spelled_out(module), spelled_out(wanted)
    host = _differing(module, wanted) | {"extends": ["module.toml"], "name": "Host", "radios": {}}
    if "antennas" in host:
        host["antennas"] = {
            name: _differing(module["antennas"].get(name, {}), antenna)
            for name, antenna in _differing(module["antennas"], wanted["antennas"]).items()
        }
    for name in module["radios"] | wanted["radios"]:
        old, new = (side["radios"].get(name) for side in (module, wanted))
        if old is None or new is None:
            host["radios"][name] = new or {"drop": True}
        elif modes := list(_mode_overrides(old["modes"], new["modes"])):
            host["radios"][name] = {"modes": modes}
    return {key: value for key, value in host.items() if value != {}}


def _differing(old, new):
    return {key: value for key, value in new.items() if old.get(key) != value}


def _mode_overrides(old_modes, new_modes):
    new_by_name = {mode["name"]: mode for mode in new_modes}
    for old in old_modes:
        new = new_by_name.get(old["name"])
        if new is None:
            yield {"name": old["name"], "drop": True}
        elif changes := _differing(old, new):
            # docs/kinds.md asks for the dish again beside another gain.
            dish = {key: new[key] for key in DISH_KEYS if key in new and "gain" in changes}
            yield {"name": old["name"]} | changes | dish
