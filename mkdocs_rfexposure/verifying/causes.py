"""Names the likely cause of a figure that does not follow, by making each usual slip in turn."""

from collections.abc import Iterator, Sequence

from ..formula.expression import NONE
from ..rules import RULE_SETS
from ..rules import inputs as given
from ..rules.power import DIPOLE_GAIN_DBI, DIRECTIONAL_GAIN_DBI, SEPARATION_CM
from .calculation import Calculation, Changes
from .figures import Figure, Range, figure_of, range_of
from .results import FigureCheck
from .rows import POWER_CHAIN, RowUnderMethod
from .units import DB

_NEIGHBOURS = 20
"""How far above and below a row to look for the one that it was swapped with."""


def name_causes(readings: Sequence[RowUnderMethod]) -> None:
    for index, reading in enumerate(readings):
        near = readings[max(index - _NEIGHBOURS, 0) : index + _NEIGHBOURS]
        for figure, check in reading.checked:
            if not check.follows:
                check.cause = next(_causes(figure, check, reading, near), "")


def _causes(
    figure: Figure, check: FigureCheck, reading: RowUnderMethod, near: Sequence[RowUnderMethod]
) -> Iterator[str]:
    calculation = reading.calculation
    for _, other in reading.checked:
        if _are_swapped(check, other):
            yield f'its heading is swapped with "{other.printed.heading}"'
    for neighbour in near:
        for _, other in neighbour.checked:
            if other.printed.heading == check.printed.heading and _are_swapped(check, other):
                yield f"it is swapped with {neighbour.row.where}, or the rows' inputs are"
    for cause, changes in _slips(calculation):
        if figure.following(calculation.edited(changes)) is not None:
            yield cause
    for cause, factor in _wrong_scales(figure, check):
        if figure.following(calculation, factor) is not None:
            yield cause
    if figure.printed.quantity == "limit":
        yield from _other_limits(figure, reading)
    yield from _carried_on(figure, reading)


def _are_swapped(one: FigureCheck, other: FigureCheck) -> bool:
    def fits(printed: FigureCheck, recalculated: FigureCheck) -> bool:
        half, value = printed.printed.last_digit / 2, abs(printed.printed.value)
        wanted = abs(recalculated.recalculated)
        return Range(value - half, value + half).meets(Range(wanted, wanted))

    return one is not other and not other.follows and fits(one, other) and fits(other, one)


def _slips(calculation: Calculation) -> Iterator[tuple[str, Changes]]:
    gain_dbi, level_dbm = map(calculation.value, (DIRECTIONAL_GAIN_DBI, given.POWER_DBM))

    def gain_of(wrong_dbi: float) -> Changes:
        unequal = dict.fromkeys(given.FURTHER_CHAIN_GAINS_DBI, NONE)
        return {**unequal, given.CHAINS: 1, given.GAIN_DBI: wrong_dbi}

    yield "the gain was left out, or the power is an EIRP already", gain_of(0)
    yield "the tolerance was left out", {given.TOLERANCE_DB: 0}
    yield "the duty cycle was left out", {given.DUTY: 1}
    yield "the cable loss was left out", {given.CABLE_LOSS_DB: 0}
    yield "the array gain of the chains was left out", {given.CORRELATED: False}
    if gain_dbi > 0:
        yield "the gain in dBi was used as a number", gain_of(DB.printed(gain_dbi))
    yield "ERP was used for EIRP", calculation.louder(DB.linear(-DIPOLE_GAIN_DBI))
    yield "EIRP was used for ERP", calculation.louder(DB.linear(DIPOLE_GAIN_DBI))
    if (gain := DB.linear(gain_dbi)) < given.GAIN_RANGE_DBI[1]:
        yield "the numeric gain was used as dBi, or the two headings are swapped", gain_of(gain)
    yield "the gain was counted twice", gain_of(2 * gain_dbi)
    if calculation.measured_power_dbm is not None:
        measured = {given.POWER_DBM: calculation.measured_power_dbm, given.TOLERANCE_DB: 0}
        yield "the measured power was used, without the tune-up tolerance", measured
    if level_dbm != NONE and level_dbm > 0:
        yield "a power in mW is labelled dBm", {given.POWER_DBM: DB.printed(level_dbm)}
    if level_dbm != NONE and (level_mw := DB.linear(level_dbm)) < given.POWER_RANGE_DBM[1]:
        yield "a power in dBm is labelled mW", {given.POWER_DBM: level_mw}
    yield "the occupational limit was used", {given.POPULATION: "occupational"}
    yield "the limit for the general population was used", {given.POPULATION: "general"}
    yield "the limit for an extremity was used", {given.BODY: "extremity"}
    for factor in (10, 0.1):
        separation_cm = calculation.value(SEPARATION_CM) * factor
        yield "mm and cm were mixed up", {given.OWN_SEPARATION_CM: separation_cm}


def _wrong_scales(figure: Figure, check: FigureCheck) -> Iterator[tuple[str, float]]:
    if figure.unit.kind == "density":
        yield from (("W/m² and mW/cm² were mixed up", factor) for factor in (10, 0.1))
    if figure.unit.kind == "power":
        yield from (("W and mW were mixed up", factor) for factor in (1000, 0.001))
    if figure.printed.quantity == "ratio" and check.recalculated > 0:
        yield from (("a percentage and a ratio were mixed up", factor) for factor in (100, 0.01))
        yield (
            "the ratio of the fields was not squared",
            figure.unit.linear(check.recalculated) ** -0.5,
        )


def _other_limits(figure: Figure, reading: RowUnderMethod) -> Iterator[str]:
    calculation = reading.calculation
    for rule_set in (reading.rule_set, *RULE_SETS.values()):
        # The others need a dish or a reading, which no row of a table has.
        for method in (method for method in rule_set.methods if method.is_always_offered):
            if all(calculation.value(condition.holds) for condition in method.conditions):
                other = figure_of(figure.printed, figure.unit, method, calculation)
                if other.following(calculation) is not None:
                    yield f"it is the limit of {rule_set.name} ({method.title})"
    yield "it is the wrong limit for this frequency and distance"


def _carried_on(figure: Figure, reading: RowUnderMethod) -> Iterator[str]:
    printed = range_of(figure.printed, figure.unit)
    for earlier, check in reading.checked:
        if earlier is figure:
            return
        if check.follows or earlier.linear <= 0 or earlier.unit.linear(check.recalculated) <= 0:
            continue
        share = earlier.linear / earlier.unit.linear(check.recalculated)
        if earlier.printed.quantity in POWER_CHAIN:
            louder = reading.calculation.edited(reading.calculation.louder(share))
            fits = figure.following(louder) is not None
        else:
            value = figure.worst(figure.formulas[0], reading.calculation)
            fits = any(printed.meets(Range(v, v)) for v in (value * share, value / share))
        if fits:
            yield f'it carries on the slip in "{earlier.printed.heading}"'
