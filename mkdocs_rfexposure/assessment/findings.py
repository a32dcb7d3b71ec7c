"""The review: slips that published exhibits hold, and that a machine can catch."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import Literal

from ..declarations.model.device import Device, Mode
from ..declarations.problems import Place, printable
from ..declarations.values.finding_codes import Code
from ..formula.arithmetic import RELATIVE_TOLERANCE, SLACK
from ..graph.verdicts import COMPLIES
from ..rules import RULE_SETS
from ..rules import inputs as given
from ..rules.antenna_gain import Span
from ..rules.methods.far_field import MOBILE_CM
from ..rules.named_bands import NAMED_BANDS
from ..rules.power import NEAR_FIELD_CM
from .grants import GrantResult
from .results import RuleResult

THIN_MARGIN_DB = 0.5
_THIN_RATIO = 10 ** (-THIN_MARGIN_DB / 10)
_INFORMATION = (Code.UNCONFIRMED_FIGURE, Code.UNPUBLISHED_PART)
_NAMED_AT_MOST = 3


@dataclass(frozen=True)
class Finding:
    """Something for the author to look at. It never changes a verdict.

    Only `code`, `level`, `message` and `remedy` are public.
    """

    code: str
    level: Literal["warning", "info"]
    message: str
    remedy: str
    place: Place = field(repr=False, compare=False)

    @property
    def text(self) -> str:
        return printable(f"{self.code}: {self.message} {self.remedy}")

    def __str__(self) -> str:
        return f"{self.place}: {self.text}"


def _finding(code: Code, place: Place, message: str, remedy: str) -> Finding:
    return Finding(
        code.value, "info" if code in _INFORMATION else "warning", message, remedy, place
    )


def _about(code: Code, modes: Iterable[Mode], reason: str, remedy: str) -> Iterator[Finding]:
    """One finding for all the modes that share a reason."""
    names = {f"{mode.radio} {mode.name}": mode for mode in modes}
    if names:
        more = f" and {len(names) - _NAMED_AT_MOST} more" if len(names) > _NAMED_AT_MOST else ""
        subject = ", ".join(list(names)[:_NAMED_AT_MOST]) + more
        yield _finding(code, next(iter(names.values())).place, f"{subject}: {reason}", remedy)


def review(results: Sequence[RuleResult], grants: Sequence[GrantResult]) -> Iterator[Finding]:
    yield from _review_modes(results[0])
    yield from _review_device(results[0].device, grants)
    for result in results:
        for check in (
            _over_cap,
            _doubtful_measurements,
            _near_field,
            _band_edge,
            _thin_margin,
            _unconfirmed,
        ):
            yield from check(result)


def _review_modes(result: RuleResult) -> Iterator[Finding]:
    def where(applies: Callable[[int, Mode], bool]) -> list[Mode]:
        return [row.mode for i, row in enumerate(result.rows) if applies(i, row.mode)]

    tune_up_dbm, separation_cm = (
        result.sheet[s] for s in (result.steps.tune_up_dbm, result.steps.separation_cm)
    )
    yield from _about(
        Code.DUTY_WITHOUT_BASIS,
        where(lambda _, mode: mode.duty_percent < 100 and not mode.duty_basis),
        "the duty cycle is under 100 % with no stated basis, and assumed usage earns no credit.",
        'Say what in the transmitter enforces it, as in duty_basis = "2 of 8 TDMA slots".',
    )
    yield from _about(
        Code.DUTY_ON_AVERAGE_POWER,
        where(lambda _, mode: mode.duty_percent < 100 and mode.power_basis == "average"),
        "a duty cycle is applied to an average power, which may count it twice.",
        "Declare the power while transmitting, or remove duty_cycle.",
    )
    yield from _about(
        Code.MEASURED_ABOVE_TUNE_UP,
        where(
            lambda i, mode: (
                mode.measured_power_dbm is not None
                and mode.measured_power_dbm > tune_up_dbm[i] + RELATIVE_TOLERANCE
            )
        ),
        "the measured power is above the tune-up maximum, so the results understate exposure.",
        "Raise the power or its tolerance to cover the measurement.",
    )
    yield from _about(
        Code.OCCUPATIONAL_PORTABLE,
        where(
            lambda i, mode: (
                mode.population == "occupational" and separation_cm[i] * SLACK < MOBILE_CM
            )
        ),
        "occupational limits are used on a portable device, which a consumer product may not do.",
        'Use population = "general", or accept this finding with how its users are trained.',
    )


def _review_device(device: Device, grants: Sequence[GrantResult]) -> Iterator[Finding]:
    for rule_id in device.rules:
        if (older := RULE_SETS[rule_id].replaces) in device.rules:
            yield _finding(
                Code.MIXED_PROCEDURES,
                device.place.at("rules"),
                f"both {rule_id} and {older} are used, and one application may not mix them.",
                "Keep one of the two in rules.",
            )
    for radio, place in device.borrowed:
        yield _finding(
            Code.BORROWED_SETTING,
            place,
            f"a module's device-wide {place.keys[0]} also reaches radio {radio}, which is not "
            "its own.",
            "Move the key onto the module's own radios.",
        )
    for place in device.unused_antennas:
        yield _finding(
            Code.UNUSED_ANTENNA,
            place,
            f"no radio uses antenna {place.keys[-1]}, so the results are for the inherited one.",
            "Name it in a radio's antenna, or remove it.",
        )
    for checked in grants:
        if not checked.within:
            yield _finding(
                Code.OUTSIDE_GRANT,
                device.place,
                f"this use is outside a module's grant ({'; '.join(checked.breaches)}).",
                "Keep to the grant, or accept this finding with the filing that covers the use.",
            )
    if not device.draft and any(part.draft for part in device.parts):
        yield _finding(
            Code.UNPUBLISHED_PART,
            device.place.at("extends"),
            "a file that this device extends is not published, so its name and ids are left out.",
            "Publish that file before you rely on this device's label wording.",
        )


def _over_cap(result: RuleResult) -> Iterator[Finding]:
    for row, over_db in zip(result.rows, result.column(result.steps.over_cap_db), strict=True):
        if over_db is not None:
            yield from _about(
                Code.OVER_CAP,
                [row.mode],
                f"radiated power is {over_db:.3g} dB over its cap under {result.rule_set.name}.",
                "Lower the power or the antenna gain.",
            )


def _doubtful_measurements(result: RuleResult) -> Iterator[Finding]:
    steps, measured = result.steps, [i for i, row in enumerate(result.rows) if row.mode.is_measured]

    def fails_if_scaled(index: int) -> bool:
        lab_dbm, ratio = (
            result.rows[index].mode.measured_power_dbm,
            result.value(steps.ratio, index),
        )
        if lab_dbm is None or not result.passes(index):
            return False
        return bool(ratio * 10 ** ((result.value(steps.tune_up_dbm, index) - lab_dbm) / 10) > SLACK)

    yield from _about(
        Code.UNSCALED_MEASUREMENT,
        (result.rows[index].mode for index in measured if fails_if_scaled(index)),
        "the lab's power was below the tune-up maximum, and its result scaled up to that would "
        f"exceed the {result.rule_set.name} limit.",
        "Declare the reported result, scaled to tune-up. If this is it, accept this finding.",
    )
    yield from _about(
        Code.SAR_AT_A_DISTANCE,
        (
            result.rows[index].mode
            for index in measured
            if result.rows[index].mode.measured_density_mw_cm2 is None
            and result.value(steps.unit, index)
            and result.value(steps.separation_cm, index) > MOBILE_CM * SLACK
        ),
        f"a SAR result stands in for the far-field evaluation under {result.rule_set.name}, at "
        f"over {MOBILE_CM} cm.",
        "Check that it was measured with this antenna and separation, or remove it.",
    )


def _near_field(result: RuleResult) -> Iterator[Finding]:
    steps = result.steps
    columns = map(result.column, (steps.far_field_from_cm, steps.separation_cm, NEAR_FIELD_CM))
    yield from _about(
        Code.NEAR_FIELD,
        (
            row.mode
            for row, from_cm, separation_cm, near_cm in zip(result.rows, *columns, strict=True)
            if from_cm is not None and separation_cm * SLACK < near_cm
        ),
        f"the far-field result under {result.rule_set.name} lies inside λ/2π, where the formula "
        "may not hold.",
        "Increase the separation, or declare a measurement.",
    )


def _band_around(span: Span) -> Span:
    """The narrowest known band that holds a single channel."""
    bands = [Span(band.low_mhz, band.high_mhz) for band in NAMED_BANDS]
    around = (band for band in bands if band.holds(span))
    return min(around, key=lambda band: band.high_mhz - band.low_mhz, default=span)


def _band_edge(result: RuleResult) -> Iterator[Finding]:
    single = {
        index: _band_around(span)
        for index, (mode, _, span) in enumerate(result.rows)
        if span.low_mhz == span.high_mhz and len(mode.spans) == 1 and not mode.is_measured
    }
    if not single or not result.verdict.passes:
        return
    spans = [single.get(index, row.span) for index, row in enumerate(result.rows)]
    low_mhz, high_mhz = zip(*spans, strict=True)
    widened = result.sheet.edited({given.LOW_MHZ: low_mhz, given.HIGH_MHZ: high_mhz})
    if widened[result.steps.device_rank][0] > COMPLIES:
        failing = [index for index in single if widened[result.steps.rank][index] > COMPLIES]
        suspects = failing or [
            index for index, band in single.items() if band != result.rows[index].span
        ]
        yield from _about(
            Code.BAND_EDGE,
            (result.rows[index].mode for index in suspects),
            f"one channel is declared, and at the edge of {spans[suspects[0]]} the device would "
            "not "
            f"pass under {result.rule_set.name}.",
            "Declare the whole range that the mode uses.",
        )


def _thin_margin(result: RuleResult) -> Iterator[Finding]:
    def is_thin(ratio: float | None) -> bool:
        return ratio is not None and _THIN_RATIO < ratio <= SLACK

    # A solved gain or distance is at the limit by design.
    def is_solved(mode: Mode) -> bool:
        return mode.solves_gain or mode.separation_cm is None

    reason = f"the margin under {result.rule_set.name} is less than {THIN_MARGIN_DB} dB."
    remedy = "Check the inputs against the test report, then add margin or accept this finding."
    ratios = zip(result.rows, result.column(result.steps.ratio), strict=True)
    thin = (row.mode for row, ratio in ratios if is_thin(ratio) and not is_solved(row.mode))
    yield from _about(Code.THIN_MARGIN, thin, reason, remedy)
    solved = {mode.radio for mode in result.device.modes if is_solved(mode)}
    for together in result.sets:
        if is_thin(together.sum) and solved.isdisjoint(together.radios):
            message = f"{' + '.join(together.radios)} together: {reason}"
            yield _finding(
                Code.THIN_MARGIN, result.device.place.at("simultaneous"), message, remedy
            )


def _unconfirmed(result: RuleResult) -> Iterator[Finding]:
    if doubts := [note.text for note in result.notes if note.unconfirmed]:
        yield _finding(
            Code.UNCONFIRMED_FIGURE,
            result.device.place.at("rules"),
            f"the {result.rule_set.name} verdict rests on figures that are not confirmed against "
            f"the rule's own text. {' '.join(doubts)}",
            f"Check them in {result.rule_set.edition} before you file.",
        )
