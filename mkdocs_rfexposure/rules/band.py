"""Holding a method over a whole band: its range, and its worst frequency."""

from collections.abc import Callable, Iterable
from dataclasses import replace

from ..formula.arithmetic import at_least, at_most
from ..formula.expression import Expr, Operand, Step, first, formula_of, greatest, least, when
from ..formula.rewrite import Rewrite
from .inputs import HIGH_MHZ, LOW_MHZ
from .power import BAND_HIGH_MHZ, BAND_LOW_MHZ
from .rule_set import Condition
from .tables import F_MHZ


def frequency_text(frequency_mhz: float) -> str:
    return f"{frequency_mhz / 1000:g} GHz" if frequency_mhz >= 1000 else f"{frequency_mhz:g} MHz"


def band_within(low_mhz: float, high_mhz: float) -> Condition:
    return Condition(
        at_least(BAND_LOW_MHZ, low_mhz) & at_most(BAND_HIGH_MHZ, high_mhz),
        f"the whole band between {frequency_text(low_mhz)} and {frequency_text(high_mhz)}",
    )


class _AtFrequency(Rewrite):
    def rewrite_step(self, step: Step) -> Expr:
        """A step with a section is no method's own, so it cannot read `F_MHZ`."""
        return step if step.section else super().rewrite_step(step)


class WorstCase:
    """Finds the frequency at which `allowance`, a step in `F_MHZ`, is lowest.

    It tries both edges of the band, and those of `inner_mhz` that lie between them.
    """

    def __init__(
        self, allowance: Step, inner_mhz: Iterable[Operand] = (), *, ties_go_high: bool = False
    ) -> None:
        edges = [_Probe(LOW_MHZ, "low edge"), _Probe(HIGH_MHZ, "high edge")]
        self._probes = edges[::-1] if ties_go_high else edges
        self._probes += map(_inner_probe, inner_mhz)
        tried = [probe.of(allowance) for probe in self._probes]
        *cases, (_, last) = (
            (step.equals(least(*tried)), probe.frequency_mhz)
            for step, probe in zip(tried, self._probes, strict=True)
        )
        self.frequency_mhz: Step = Step(
            "Worst frequency", first(*cases, otherwise=last), "MHz", "f", style="plain"
        )
        self.at: Callable[[Step], Step] = _AtFrequency({F_MHZ: self.frequency_mhz}).step

    def greatest(self, step: Step, also_mhz: Iterable[Operand] = ()) -> Expr:
        """The greatest value of another step in `F_MHZ`, whose worst frequency may differ."""
        probes = [*self._probes, *map(_inner_probe, also_mhz)]
        return greatest(*(probe.of(step) for probe in probes))


class _Probe:
    def __init__(self, frequency_mhz: Operand, name: str, inside: Expr | None = None) -> None:
        self.frequency_mhz = formula_of(frequency_mhz)
        self._inside = inside
        self._rewrite = _AtFrequency(
            {F_MHZ: frequency_mhz},
            lambda step: replace(step, label=f"{step.label} at {name}", symbol=""),
        )

    def of(self, step: Step) -> Step:
        here = self._rewrite.step(step)
        if self._inside is None:
            return here
        return replace(here, formula=when(self._inside, here.formula))


def _inner_probe(inner_mhz: Operand) -> _Probe:
    name = inner_mhz.label.lower() if isinstance(inner_mhz, Step) else f"{inner_mhz:.6g} MHz"
    return _Probe(inner_mhz, name, (LOW_MHZ < inner_mhz) & (HIGH_MHZ > inner_mhz))
