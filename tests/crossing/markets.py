"""Makes a device differ by market, and writes out what each market's own device would be."""

from copy import deepcopy

from tests.crossing.editing import modes_of, shifted, spelled_out

CLASSES = ("client", "access-point", "point-to-point", "standard-power", "very-low-power")
BY_MARKET = ("power", "eirp", "erp", "frequency", "duty_cycle")
# docs/declarations.md: a market's name stands for its other edition too.
STANDS_FOR = {"fcc-d01": "fcc", "ised-5": "ised"}


def wider(spans, low_factor, high_factor):
    first, *others = [spans] if isinstance(spans, str) else spans
    low, high = map(float, first.removesuffix(" MHz").split("-"))
    return [f"{low * low_factor:.5f}-{high * high_factor:.5f} MHz", *others]


def _another(draw, key, table):
    if key == "duty_cycle":
        return draw.rng.choice(("10 %", "55 %", "50 s per 10 min"))
    if key == "frequency":
        return table[key] if "band" in table else wider(table[key], 1, 1.02)
    return shifted(table[key], draw.rng.choice((-6, -2, 1)))


def _some_rules(draw):
    return draw.rng.sample(draw.rules, draw.rng.randint(1, max(1, len(draw.rules) - 1)))


def vary_by_market(draw, device):
    """The first mode of the first radio stays in every market, so that each has one."""
    rng, radios = draw.rng, list(device["radios"].values())
    modes = [mode for _, mode in modes_of(device)]
    for table in (device, *radios, *modes):
        if draw.chance(0.12):
            table["equipment_class"] = rng.choice(CLASSES)
    # A radiated power for the whole device is rare, and so gets a better chance.
    if not draw.chance(0.7 if len(draw.rules) > 1 or {"eirp", "erp"} & set(device) else 0.06):
        return
    for table in (device, *radios, *modes):
        for key in (key for key in BY_MARKET if key in table and draw.chance(0.6)):
            others = ["default"] if draw.chance(0.75) else draw.rules
            table[key] = {name: deepcopy(table[key]) for name in others} | {
                rng.choice(draw.rules): _another(draw, key, table)
            }
    for radio in radios:
        limited = [radio] if radio is not radios[0] and draw.chance(0.4) else radio["modes"][1:]
        for table in limited:
            table |= {"rules": _some_rules(draw)} if table is radio or draw.chance(0.6) else {}
    if "grant" in device and draw.chance(0.5):
        device["grant"]["rules"] = _some_rules(draw)
    if draw.chance(0.15):
        device["approval"] = draw.by_market(lambda: "Permissive change of 2026-01-05")


def is_for(table, rule):
    return bool({rule, STANDS_FOR.get(rule)} & set(table.get("rules", [rule])))


def each_value(mode, key, change):
    """Changes a value, or each market's."""
    old = mode[key]
    mode[key] = {r: change(v) for r, v in old.items()} if isinstance(old, dict) else change(old)


def for_market(declaration, rule):
    """The declaration that someone would write who sells in one market only."""
    alone = spelled_out(declaration)
    for radio in alone["radios"].values():
        radio["modes"] = [m for m in radio["modes"] if is_for(radio, rule) and is_for(m, rule)]
    alone["radios"] = {name: radio for name, radio in alone["radios"].items() if radio["modes"]}
    for _, mode in modes_of(alone):
        for key in (key for key in BY_MARKET if isinstance(mode.get(key), dict)):
            named = (name for name in (rule, STANDS_FOR.get(rule), "default") if name in mode[key])
            mode[key] = mode[key][next(named)]
    if not is_for(alone.get("grant", {}), rule):
        del alone["grant"]
    for table in (alone.get("grant", {}), *alone["radios"].values()):
        for each in (table, *table.get("modes", ())):
            each.pop("rules", None)
    if "simultaneous" in alone:
        kept = (
            [name for name in each if name in alone["radios"]] for each in alone["simultaneous"]
        )
        alone["simultaneous"] = [each for each in kept if len(each) > 1]
    return alone | {"rules": [rule]}
