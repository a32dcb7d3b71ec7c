"""The four verdicts. Inside a calculation they are ranks, so that the worst is the greatest."""

from enum import StrEnum

from ..formula.expression import Expr, choose


class Verdict(StrEnum):
    """Best first. A verdict is equal to its word, such as `"needs-evaluation"`."""

    EXEMPT = "exempt"
    COMPLIES = "complies"
    NEEDS_EVALUATION = "needs-evaluation"
    EXCEEDS = "exceeds"

    @property
    def passes(self) -> bool:
        return RANK[self] <= COMPLIES


RANK = {verdict: rank for rank, verdict in enumerate(Verdict, 1)}
EXEMPT, COMPLIES, NEEDS_EVALUATION, EXCEEDS = RANK.values()


def verdict_word(rank: Expr) -> Expr:
    return choose(rank, *(verdict.value for verdict in Verdict))
