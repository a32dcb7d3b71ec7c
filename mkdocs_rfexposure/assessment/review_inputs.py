"""Slips in what is declared, whichever rule set it is held against."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace

from ..declarations.model.device import Device, Mode
from ..declarations.model.dishes import implied_efficiency_percent
from ..declarations.values.finding_codes import Code
from ..formula.arithmetic import RELATIVE_TOLERANCE, SLACK
from ..rules import RULE_SETS
from ..rules.methods.far_field import MOBILE_CM
from ..rules.power import NEAR_FIELD_CM, STIMULATION_UP_TO_MHZ
from .findings import Finding, about, finding
from .grants import GrantResult
from .results import RuleResult
from .rows import Row

_RARE_DUTY_PERCENT = 1
# Filings assume 60 to 100 %, and state an efficiency within about 1 dB of their gain's.
_LEAST_EFFICIENCY_PERCENT, _LEAST_SHARE_OF_IMPLIED = 25, 0.75


def _is_doubtful_dish(row: Row) -> bool:
    implied_percent = implied_efficiency_percent(row.feed, row.span)
    if row.feed.dish is None or implied_percent is None:
        return False
    used_percent = row.feed.dish.efficiency_percent or implied_percent
    return used_percent < max(_LEAST_EFFICIENCY_PERCENT, _LEAST_SHARE_OF_IMPLIED * implied_percent)


def review_modes(result: RuleResult) -> Iterator[Finding]:
    def where(applies: Callable[[int, Mode], bool]) -> list[Mode]:
        return [row.mode for i, row in enumerate(result.rows) if applies(i, row.mode)]

    tune_up_dbm, separation_cm = (
        result.sheet[s] for s in (result.steps.tune_up_dbm, result.steps.separation_cm)
    )
    yield from about(
        Code.DUTY_WITHOUT_BASIS,
        where(lambda _, mode: mode.duty.long_run_percent < 100 and not mode.duty_basis),
        "the duty cycle is under 100 % with no stated basis, and assumed usage earns no credit.",
        'Say what in the transmitter enforces it, as in duty_basis = "2 of 8 TDMA slots".',
    )
    yield from about(
        Code.DUTY_ON_AVERAGE_POWER,
        where(lambda _, mode: mode.duty.long_run_percent < 100 and mode.power_basis == "average"),
        "a duty cycle is applied to an average power, which may count it twice.",
        "Declare the power while transmitting, or remove duty_cycle.",
    )
    yield from about(
        Code.DUTY_WITHOUT_PERIOD,
        where(lambda _, mode: mode.duty.percent < _RARE_DUTY_PERCENT and not mode.duty.timings),
        f"the duty cycle is under {_RARE_DUTY_PERCENT} % and has no period. A rare, long burst "
        "counts over the rule's averaging time, not over its period.",
        'Give the on-time and the period, as in duty_cycle = "40 s per 24 h".',
    )
    yield from about(
        Code.DOUBTFUL_DISH,
        (row.mode for row in result.rows if _is_doubtful_dish(row)),
        "the dish's efficiency is far from what its gain and diameter imply, or is very low, and "
        "the near field rests on it.",
        "Check the diameter, gain and efficiency, or remove diameter for the far-field formula.",
    )
    inside = where(
        lambda i, mode: (
            mode.field_distance_m is not None
            and 100 * mode.field_distance_m * SLACK < result.sheet[NEAR_FIELD_CM][i]
        )
    )
    for is_coil in (True, False):
        for found in about(
            Code.FIELD_STRENGTH_NEAR_FIELD,
            (m for m in inside if (min(m.spans).low_mhz < STIMULATION_UP_TO_MHZ) == is_coil),
            "the field strength was taken inside λ/2π, where it says little of the power that is "
            "fed to the antenna.",
            "Declare the conducted power, or a lab's result.",
        ):
            yield found if is_coil else replace(found, level="info")
    yield from about(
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
    yield from about(
        Code.OCCUPATIONAL_PORTABLE,
        where(
            lambda i, mode: (
                mode.population == "occupational" and separation_cm[i] * SLACK < MOBILE_CM
            )
        ),
        "occupational limits are used on a portable device, which a consumer product may not do.",
        'Use population = "general", or accept this finding with how its users are trained.',
    )


def review_device(device: Device, grants: Sequence[GrantResult]) -> Iterator[Finding]:
    for rule_id in device.rules:
        if (older := RULE_SETS[rule_id].replaces) in device.rules:
            yield finding(
                Code.MIXED_PROCEDURES,
                device.place.at("rules"),
                f"both {rule_id} and {older} are used, and one application may not mix them.",
                "Keep one of the two in rules.",
            )
    for radio, place in device.borrowed:
        yield finding(
            Code.BORROWED_SETTING,
            place,
            f"a module's device-wide {place.keys[0]} also reaches radio {radio}, which is not "
            "its own.",
            "Move the key onto the module's own radios.",
        )
    for radio, place in device.doubled_radios:
        yield finding(
            Code.ONE_RADIO_OR_TWO,
            place,
            f"two of these files bring radio {radio}, which counts once, as the later has it.",
            "If there are two radios, give each file a name. If not, keep one of the files.",
        )
    for place in device.unused_antennas:
        yield finding(
            Code.UNUSED_ANTENNA,
            place,
            f"no radio uses antenna {place.keys[-1]}, so the results are for the inherited one.",
            "Name it in a radio's antenna, or remove it.",
        )
    for checked in grants:
        if not checked.within:
            yield finding(
                Code.OUTSIDE_GRANT,
                device.place,
                f"this use is outside a module's grant ({'; '.join(checked.breaches)}).",
                "Keep to the grant, or accept this finding with the filing that covers the use.",
            )
    if not device.draft and any(part.draft for part in device.parts):
        yield finding(
            Code.UNPUBLISHED_PART,
            device.place.at("extends"),
            "a file that this device extends is not published, so its name and ids are left out.",
            "Publish that file before you rely on this device's label wording.",
        )
