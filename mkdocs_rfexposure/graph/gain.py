"""The largest antenna gain that exposure and the radiated power caps allow."""

from functools import cache, partial

from ..formula.arithmetic import (
    RELATIVE_TOLERANCE,
    at_least,
    at_most,
    from_db,
    round_down_db,
    to_db,
)
from ..formula.expression import (
    NONE,
    Expr,
    Gather,
    Section,
    Step,
    all_of,
    count,
    first,
    greatest,
    known,
    least,
    when,
)
from ..rules.inputs import CABLE_LOSS_DB, HIGH_MHZ, LOW_MHZ, MODE, inputs_for
from ..rules.methods.as_measured import has_measurement
from ..rules.named_bands import INNER_BAND
from ..rules.power import (
    ARRAY_GAIN_DB,
    BURST_EIRP_DBM,
    BURST_POWER_DBM,
    CONDUCTED,
    DIPOLE_GAIN_DBI,
    DIRECTIONAL_GAIN_DBI,
    HAS_POWER,
    TUNE_UP_DBM,
)
from ..rules.rule_set import RuleSet
from ..rules.unlicensed import LINK_EIRP_DB_PER_DB, LINK_POWER_DBM
from .budget import UNLIMITED
from .methods import Candidate, Modes, term_of

BY_EXPOSURE, BY_CAP, ANY_GAIN, NO_GAIN = "exposure", "cap", "any gain passes", "no gain passes"


def _can_decide(option: Candidate, modes: Modes) -> Expr:
    """Of two methods that compare the same value, the one with the lower ratio wins at any gain."""
    rivals = (
        c for c in modes.candidates if c is not option and c.method.value is option.method.value
    )
    beaten = (
        when(option.in_play & rival.in_play, rival.mode_ratio < option.mode_ratio, False)
        for rival in rivals
    )
    return all_of(option.in_play, *(~loses for loses in beaten))


def _allowed_gain(option: Candidate, budget: Step) -> Expr:
    """The numeric directional gain up to which one method passes within a budget."""
    method = option.method
    if method.radiated is None:
        fits = when(
            option.may_sum, at_most(term_of(option), greatest(budget, 0)), budget >= UNLIMITED
        )
        return when(at_most(option.ratio, 1), when(fits, UNLIMITED, 0), 0)
    share = budget if method.term_weight == 1 else budget / method.term_weight
    allowed = option.place(method.limit) * greatest(least(share, 1), 0)
    gain = from_db(DIRECTIONAL_GAIN_DBI) * allowed / option.place(method.radiated)
    if method.most_gain is not None:
        gain = least(gain, option.place(method.most_gain))
    if method.conducted is None:
        return gain
    return when(at_most(option.place(method.conducted), allowed), gain, 0)


@cache
def _caps(rule_set: RuleSet, results: Section) -> tuple[Step, Step, Step]:
    """Gives the cap as an EIRP, the gain that it allows, and how far radiated power is over it."""
    step = partial(Step, section=Section("Radiated power caps", rule_set.id), style="decibel")
    caps = inputs_for(rule_set.id)
    erp_cap_dbm = step(
        "ERP cap as EIRP",
        when(known(caps.erp_limit_dbm), caps.erp_limit_dbm + DIPOLE_GAIN_DBI),
        "dBm",
    )
    assert INNER_BAND.cap
    inside = at_least(LOW_MHZ, INNER_BAND.low_mhz) & at_most(HIGH_MHZ, INNER_BAND.high_mhz)
    is_inner = step(
        f"Range lies in {INNER_BAND.name}", when(caps.has_inner_cap & inside, 1, 0), style="plain"
    )
    inner_cap_dbm = step(
        f"Cap of {INNER_BAND.name}",
        when(Gather("greatest", is_inner, MODE) > 0, INNER_BAND.cap.level_dbm),
        "dBm",
    )
    spare_db = greatest(LINK_POWER_DBM - (BURST_POWER_DBM - CABLE_LOSS_DB), 0)
    range_cap_dbm = step(
        "Cap of the band",
        when(
            caps.range_cap_rises & HAS_POWER,
            caps.range_cap_dbm + LINK_EIRP_DB_PER_DB * spare_db,
            caps.range_cap_dbm,
        ),
        "dBm",
    )
    every_cap = caps.eirp_limit_dbm, erp_cap_dbm, range_cap_dbm
    cap_dbm = step(
        "Cap as EIRP", when(count(*every_cap) > 0, least(*every_cap, inner_cap_dbm)), "dBm"
    )
    allowed_dbi = when(
        CONDUCTED & known(cap_dbm), cap_dbm - TUNE_UP_DBM + CABLE_LOSS_DB - ARRAY_GAIN_DB
    )
    excess_db = BURST_EIRP_DBM - cap_dbm
    over_db = when(known(cap_dbm) & HAS_POWER, when(excess_db > RELATIVE_TOLERANCE, excess_db))
    return (
        cap_dbm,
        step("Gain that the cap allows", allowed_dbi, "dBi"),
        step("Radiated power over its cap", over_db, "dB", section=results),
    )


class Gains:
    """Per antenna, so with correlated chains the array gain is already taken off."""

    def __init__(self, rule_set: RuleSet, modes: Modes, budget: Step) -> None:
        step = partial(Step, section=Section("Largest gain", rule_set.id))
        decibel = partial(step, unit="dBi", style="decibel")
        allowed = []
        for option in modes.candidates:
            if not option.method.is_measurement:
                label = f"Numeric gain by {option.method.id}"
                own = step(label, when(_can_decide(option, modes), _allowed_gain(option, budget)))
                allowed.append(
                    step(f"{label}, whole mode", when(known(own), Gather("least", own, MODE)))
                )
        best = step("Numeric gain allowed", greatest(0, *allowed))
        # A radiated input already holds its antenna, and a measurement holds for one antenna only.
        solvable = CONDUCTED & ~has_measurement(rule_set.id) & modes.is_assessed
        self.exposure_dbi = decibel(
            "Gain that exposure allows",
            when(solvable & (best > 0) & (best < UNLIMITED), to_db(best) - ARRAY_GAIN_DB),
        )

        self.cap_dbm, self.cap_dbi, self.over_cap_db = _caps(rule_set, modes.section)
        bounded = solvable & (best > 0) & (count(self.exposure_dbi, self.cap_dbi) > 0)
        self.largest_dbi = decibel(
            "Lesser of the two", when(bounded, least(self.exposure_dbi, self.cap_dbi))
        )

        result = partial(Step, section=modes.section)
        self.shown_dbi = result("Largest gain", _shown(self.largest_dbi), "dBi", style="decibel")
        self.bound = result(
            "Gain limited by",
            first(
                (~solvable, NONE),
                (best <= 0, NO_GAIN),
                (~known(self.largest_dbi), ANY_GAIN),
                (self.largest_dbi.equals(self.cap_dbi), BY_CAP),
                otherwise=BY_EXPOSURE,
            ),
        )


def _shown(gain_dbi: Step) -> Expr:
    return when(known(gain_dbi), round_down_db(gain_dbi))
