"""Whether a market asks for SAR values in the manual, whatever the verdict rests on."""

from ..formula.arithmetic import SLACK
from .results import RuleResult


def sar_notice(result: RuleResult) -> str:
    """Gives the market's words if they apply. It takes the greater of power and EIRP in a burst."""
    if (notice := result.rule_set.market.sar_notice) is None:
        return ""
    steps = result.steps
    columns = map(result.column, (steps.separation_cm, steps.power_mw, steps.eirp_mw, steps.duty))
    for separation_cm, power_mw, eirp_mw, duty in zip(*columns, strict=True):
        # A mode that declares no power cannot be shown to stay under the threshold.
        is_over = power_mw is None or max(power_mw, eirp_mw or 0) > notice.over_mw * duty * SLACK
        if is_over and separation_cm * SLACK < notice.within_cm:
            return notice.text
    return ""
