"""The five rule sets as plain arithmetic, written from the rules. It shares no product code.

Frequencies are in MHz, distances in cm and powers in mW. A table is a list of rows
(from, to, formula); rows share their end points, where the stricter one holds.
"""

from dataclasses import dataclass, field, replace
from itertools import pairwise
from math import floor, inf, log10, pi, sqrt

from tests.rules.published_tables import RSS_102_ISSUE_5, RSS_102_ISSUE_6

VERDICTS = ["exempt", "complies", "needs-evaluation", "exceeds"]
PASSING = VERDICTS[:2]
EVALUATIONS = ("mpe", "measured")
NOISE = 1e-9


@dataclass(frozen=True)
class Mode:
    bands: tuple[tuple[float, float], ...]
    cm: float
    mw: float
    radiated: bool = False  # `mw` is an EIRP
    tolerance_db: float = 0
    duty: float = 1
    gain_dbi: float = 0
    loss_db: float = 0
    occupational: bool = False
    extremity: bool = False
    reflection: bool = False
    sar: float | None = None  # W/kg
    density: float | None = None  # mW/cm²
    pinned: dict[str, str] = field(default_factory=dict)

    @property
    def power(self):
        return self.eirp / 10 ** ((self.gain_dbi - self.loss_db) / 10)

    @property
    def eirp(self):
        gain_db = 0 if self.radiated else self.gain_dbi - self.loss_db
        return self.mw * self.duty * 10 ** ((self.tolerance_db + gain_db) / 10)

    @property
    def erp(self):
        return self.eirp / 10**0.215

    def lies_in(self, low, high):
        return all(low <= start and end <= high for start, end in self.bands)


@dataclass(frozen=True)
class Outcome:
    method: str | None
    value: float | None = None
    limit: float | None = None

    @property
    def ratio(self):
        return None if self.method is None else self.value / self.limit

    @property
    def verdict(self):
        if self.method is None:
            return "needs-evaluation"
        if self.method not in EVALUATIONS:
            return "exempt" if within(self.ratio) else "needs-evaluation"
        return "complies" if within(self.ratio) else "exceeds"


def within(ratio):
    return ratio <= 1 + NOISE


def half_up(number, decimals=0):
    return floor(number * 10**decimals * (1 + NOISE) + 0.5) / 10**decimals


def worst(verdicts):
    return max(verdicts, key=VERDICTS.index)


def lowest(mode, table):
    """Each row is monotonic, so its lowest value is at an end of the part that a band covers."""
    return min(
        formula(f)
        for start, end in mode.bands
        for low, high, formula in table
        if start <= high and low <= end
        for f in (max(start, low), min(end, high))
    )


# Power density limits: the FCC's in mW/cm², the others in W/m². General, then occupational.

FCC_DENSITY = (
    [
        (0.3, 1.34, lambda f: 100),
        (1.34, 30, lambda f: 180 / f**2),
        (30, 300, lambda f: 0.2),
        (300, 1500, lambda f: f / 1500),
        (1500, 100_000, lambda f: 1),
    ],
    [
        (0.3, 3, lambda f: 100),
        (3, 30, lambda f: 900 / f**2),
        (30, 300, lambda f: 1),
        (300, 1500, lambda f: f / 300),
        (1500, 100_000, lambda f: 5),
    ],
)
ISED_DENSITY = (
    [
        (10, 20, lambda f: 2),
        (20, 48, lambda f: 8.944 / sqrt(f)),
        (48, 300, lambda f: 1.291),
        (300, 6000, lambda f: 0.02619 * f**0.6834),
        (6000, 150_000, lambda f: 10),
        (150_000, 300_000, lambda f: 6.67e-5 * f),
    ],
    [
        (10, 20, lambda f: 10),
        (20, 48, lambda f: 44.72 / sqrt(f)),
        (48, 100, lambda f: 6.455),
        (100, 6000, lambda f: 0.6455 * sqrt(f)),
        (6000, 150_000, lambda f: 50),
        (150_000, 300_000, lambda f: 3.33e-4 * f),
    ],
)
EU_DENSITY = (
    [(10, 400, lambda f: 2), (400, 2000, lambda f: f / 200), (2000, 300_000, lambda f: 10)],
    [
        (10, 400, lambda f: 61**2 / 377),
        (400, 2000, lambda f: 9 * f / 377),
        (2000, 6000, lambda f: 140**2 / 377),
        (6000, 300_000, lambda f: 50),
    ],
)


def against_density(rule, mode, method, mw_per_cm2):
    tables = {"fcc": FCC_DENSITY, "ised": ISED_DENSITY, "eu": EU_DENSITY}[rule.split("-")[0]]
    table = tables[mode.occupational]
    if not mode.lies_in(table[0][0], table[-1][1]):
        return None
    value = mw_per_cm2 * (1 if tables is FCC_DENSITY else 10)
    return Outcome(method, value, lowest(mode, table))


def mpe(rule, mode):
    if mode.cm < 20:
        return None
    density = mode.eirp / (4 * pi * mode.cm**2) * (2.56 if mode.reflection else 1)
    return against_density(rule, mode, "mpe", density)


def measured(rule, mode):
    sar_ends = 10_000 if rule == "eu" and not mode.occupational else 6000
    if mode.sar is not None:
        limit = 4 if mode.extremity else 2 if rule == "eu" else 1.6
        limit *= 5 if mode.occupational else 1
        outcome, right_kind = (
            Outcome("measured", mode.sar, limit),
            mode.lies_in(0.1 if rule.startswith("fcc") else 10, sar_ends),
        )
    else:
        outcome = against_density(rule, mode, "measured", mode.density)
        right_kind = mode.cm >= 20 or all(start > sar_ends for start, _ in mode.bands)
    # The wrong kind of measurement can fail a mode, but cannot clear it.
    return outcome if outcome and (right_kind or not within(outcome.ratio)) else None


# 47 CFR 1.1307(b)(3)(i)


def fcc_one_milliwatt(_, mode):
    return Outcome("1mw", mode.power, 1) if mode.lies_in(0.1, 100_000) else None


def fcc_sar_exemption(_, mode):
    if not (0.5 <= mode.cm <= 40 and mode.lies_in(300, 6000)):
        return None

    def threshold(f):
        at_20_cm = min(2.04 * f, 3060)
        exponent = log10(at_20_cm * sqrt(f / 1000) / 60)
        return at_20_cm * min(mode.cm / 20, 1) ** exponent

    limit = lowest(mode, [(300, 1500, threshold), (1500, 6000, threshold)])
    return Outcome(
        "sar-exemption", max(mode.power, mode.erp), limit * (2.5 if mode.extremity else 1)
    )


def fcc_mpe_exemption(_, mode):
    longest_wave = 29_979.2458 / min(start for start, _ in mode.bands)
    if mode.cm * (1 + NOISE) < longest_wave / (2 * pi) or not mode.lies_in(0.3, 100_000):
        return None
    watts_at_one_metre = [
        (0.3, 1.34, lambda f: 1920),
        (1.34, 30, lambda f: 3450 / f**2),
        (30, 300, lambda f: 3.83),
        (300, 1500, lambda f: 0.0128 * f),
        (1500, 100_000, lambda f: 19.2),
    ]
    limit = 1000 * lowest(mode, watts_at_one_metre) * (mode.cm / 100) ** 2
    return Outcome("mpe-exemption", mode.erp, limit)


# KDB 447498 D01 v06, 4.3.1 and 4.3.2


def d01_channels(mode):
    """(outcome, term of a sum) at each frequency that can be the worst."""
    mm = max(mode.cm * 10, 5)
    index_limit = 7.5 if mode.extremity else 3.0

    def step_b(f, mm):
        return half_up(50 * index_limit / sqrt(f / 1000)) + (mm - 50) * min(f, 1500) / 150

    def step_c(f):
        at_100_mhz = step_b(100, mm) if mm > 50 else step_b(100, 50) / 2
        return at_100_mhz * (1 + log10(100 / f))

    for start, end in mode.bands:
        if start < 100:
            outcome = Outcome("sar-exclusion", mode.power, step_c(min(end, 99.999)))  # to 1 kHz
            yield outcome, 0.25 * outcome.ratio
        if end >= 100 and mm <= 50:
            root = sqrt(end / 1000)
            index = half_up(half_up(mode.power) / half_up(mm) * root, 1)
            estimate = mode.power / mm * root / (18.75 if mode.extremity else 7.5)
            term = estimate / (4 if mode.extremity else 1.6)
            yield Outcome("sar-exclusion", index, index_limit), term
        elif end >= 100:
            # Just past every frequency at which the rounded base drops by a milliwatt.
            drops = (
                1000 * (50 * index_limit / (mw + 0.5)) ** 2 * 1.0000001 for mw in range(60, 1200)
            )
            for f in (start, end, 100, 1500, *drops):
                if max(start, 100) <= f <= end:
                    yield Outcome("sar-exclusion", mode.power, step_b(f, mm)), 0.25


def d01_sar_exclusion(_, mode):
    if mode.cm >= 20 or not mode.lies_in(0, 6000):
        return None
    return max((outcome for outcome, _ in d01_channels(mode)), key=lambda outcome: outcome.ratio)


# RSS-102


def line(x, x0, y0, x1, y1):
    return y0 + (y1 - y0) * (x - x0) / (x1 - x0)


def ised_sar_exemption(rule, mode):
    if mode.cm > 20 or not mode.lies_in(10, 6000):
        return None
    mm = min(max(mode.cm * 10, 5), 50)
    column = floor(mm / 5 + NOISE) - 1

    def at_distance(row):
        if rule == "ised-5" or mm == 50:
            return row[column]
        return line(mm / 5 - 1, column, row[column], column + 1, row[column + 1])

    grid = RSS_102_ISSUE_6 if rule == "ised" else RSS_102_ISSUE_5
    points = [(f, at_distance(row)) for f, row in grid.items()]
    table = [(10, 300, lambda f: points[0][1])] + [
        (a[0], 6000 if b[0] == 5800 else b[0], lambda f, a=a, b=b: line(f, *a, *b))
        for a, b in pairwise(points)
    ]
    factor = 5 if mode.occupational else 2.5 if mode.extremity else 1
    return Outcome("sar-exemption", max(mode.power, mode.eirp), lowest(mode, table) * factor)


def ised_eirp_exemption(_, mode):
    if mode.cm < 20 or not mode.lies_in(10, 300_000):
        return None
    short = 1 - 1e-12  # these rows do not include their upper end
    watts = [
        (10, 20 * short, lambda f: 1),
        (20, 48 * short, lambda f: 4.49 / sqrt(f)),
        (48, 300 * short, lambda f: 0.6),
        (300, 6000 * short, lambda f: 0.0131 * f**0.6834),
        (6000, inf, lambda f: 5),
    ]
    return Outcome("eirp-exemption", mode.eirp, 1000 * lowest(mode, watts))


def ised_one_milliwatt(_, mode):
    if mode.cm > 20 or not mode.lies_in(6000, 30_000):
        return None
    return Outcome("1mw", max(mode.power, mode.eirp), 1)


# EN 62479


def eu_low_power(_, mode):
    if not mode.lies_in(10, 300_000):
        return None
    limit = 20 * (2 if mode.extremity and mode.lies_in(10, 10_000) else 1)
    return Outcome("low-power", max(mode.power, mode.eirp), limit * (5 if mode.occupational else 1))


ISED_METHODS = {
    "mpe": mpe,
    "eirp-exemption": ised_eirp_exemption,
    "sar-exemption": ised_sar_exemption,
    "1mw": ised_one_milliwatt,
}
METHODS = {
    "fcc": {
        "mpe": mpe,
        "sar-exemption": fcc_sar_exemption,
        "mpe-exemption": fcc_mpe_exemption,
        "1mw": fcc_one_milliwatt,
    },
    "fcc-d01": {"mpe": mpe, "sar-exclusion": d01_sar_exclusion},
    "ised": ISED_METHODS,
    "ised-5": ISED_METHODS,
    "eu": {"mpe": mpe, "low-power": eu_low_power},
}


def mode_outcome(rule, mode, without=None):
    if mode.sar is not None or mode.density is not None:
        return measured(rule, mode) or Outcome(None)
    if rule in mode.pinned:
        return METHODS[rule][mode.pinned[rule]](rule, mode) or Outcome(None)
    outcomes = [method(rule, mode) for name, method in METHODS[rule].items() if name != without]
    best = min(filter(None, outcomes), key=lambda outcome: outcome.ratio, default=Outcome(None))
    return mpe(rule, mode) or best


def term(rule, mode):
    """What a mode adds to a sum, or None, and whether that comes from an evaluation."""
    outcome = mode_outcome(rule, mode, without="1mw" if rule == "fcc" else None)
    if outcome.method in EVALUATIONS:
        return outcome.ratio, True
    if outcome.method is None:
        return None, False
    if outcome.method == "sar-exclusion":
        scaled = max(share for _, share in d01_channels(mode))
    elif (rule, outcome.method) == ("ised", "sar-exemption"):
        scaled = 0.25 * outcome.ratio
    elif rule != "fcc" and outcome.method == "1mw":
        scaled = 0.1 * outcome.ratio
    else:
        return outcome.ratio, False
    return (scaled if outcome.verdict == "exempt" else None), False


def set_outcome(rule, radios, spacing_cm=0):
    """The sum and verdict of radios that are on together. A radio is a list of modes."""
    terms = [[term(rule, mode) for mode in modes] for modes in radios]
    if any(share is None for row in terms for share, _ in row):
        total, verdict = None, "needs-evaluation"
    else:
        total = sum(max(row)[0] for row in terms)
        evaluated = [max(row)[1] for row in terms]
        if within(total):
            verdict = "complies" if any(evaluated) else "exempt"
        else:
            verdict = "exceeds" if all(evaluated) else "needs-evaluation"
    has_exempt_term = any(
        t is not None and not by_evaluation for row in terms for t, by_evaluation in row
    )
    if rule == "fcc" and has_exempt_term:
        # 47 CFR 1.1307(b)(3)(ii)(B): beside an exempt term, the general limits hold.
        terms = [
            [term(rule, replace(mode, occupational=False)) for mode in modes] for modes in radios
        ]
        if total is not None:
            total = sum(max(row)[0] for row in terms)
            if not within(total) and verdict != "exceeds":
                verdict = "needs-evaluation"
    if rule == "fcc" and verdict == "needs-evaluation":
        powers = [max(mode.power for mode in modes) for modes in radios]
        low_power = sum(powers) < 1 - NOISE or (spacing_cm >= 2 and within(max(powers)))
        evaluated_total = sum(
            max((share or 0) * is_evaluation for share, is_evaluation in row) for row in terms
        )
        if low_power and within(evaluated_total):
            verdict = "exempt"
    return total, verdict
