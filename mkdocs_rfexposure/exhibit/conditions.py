"""The conditions of use in words. The assessment has worked them out."""

from collections.abc import Iterator
from typing import NamedTuple

from ..assessment.body_parts import for_limbs_only
from ..assessment.conditions import Conditions
from ..assessment.offered_antennas import AllowedAntenna
from ..declarations.model.device import Duty
from ..declarations.model.resolved_inputs import duty_text
from ..rules.rule_set import Wording
from .blocks import Block, Column, Items, Table, table_of
from .words import decibels, declared, greatest_dbi, least_cm

LIMITED_BY = {
    "declared": "As assessed",
    "grant": "The grant",
    "cap": "Radiated power limit",
    "exposure": "Exposure limit",
}
_ENGLISH = Wording("en", "English", meets="", general="", occupational="")


def _kind(antenna: AllowedAntenna, wording: Wording = _ENGLISH) -> str:
    words = [antenna.type]
    if antenna.diameter_m is not None:
        diameter = declared(antenna.diameter_m).replace(".", wording.decimal_mark)
        words = [] if antenna.type.casefold() == "dish" else words
        words.append(wording.dish.format(diameter=diameter))
    if antenna.modes:
        words.append(wording.only_for.format(modes=", ".join(antenna.modes)))
    return ", ".join(filter(None, words))


class Sentences:
    """The conditions in one language. A sentence that does not apply is empty."""

    def __init__(self, conditions: Conditions, wording: Wording = _ENGLISH) -> None:
        self._conditions, self._wording = conditions, wording
        self._device = conditions.device

    def _local(self, text: object) -> str:
        return str(text).replace(".", self._wording.decimal_mark)

    def use(self) -> list[str]:
        """For everyone: where on the body, how far away, and which radios at once."""
        conditions, wording = self._conditions, self._wording
        extremity = any(for_limbs_only(result.view.modes) for result in conditions.results)
        sentences = [wording.extremity] if extremity else []
        if conditions.workers_distance_cm is not None:
            public, workers = (
                self._local(least_cm(cm))
                for cm in (conditions.distance_cm, conditions.workers_distance_cm)
            )
            sentences.append(wording.keep_both.format(distance=public, workers=workers))
        elif conditions.extremity_distance_cm is not None:
            sentences += self._by_part(conditions.extremity_distance_cm)
        elif conditions.distance_cm:
            keep = wording.keep_workers if conditions.is_for_workers else wording.keep
            sentences.append(keep.format(distance=self._local(least_cm(conditions.distance_cm))))
        elif not extremity:
            sentences.append(wording.contact)
        if regions := [dict(wording.regions)[region] for region in conditions.keep_out]:
            sentences.append(
                wording.keep_out.format(regions=f" {wording.conjunction} ".join(regions))
            )
        if spacing_cm := conditions.antenna_spacing_cm:
            sentences.append(wording.spacing.format(distance=self._local(least_cm(spacing_cm))))
        return [*sentences, self._radios_together()]

    def _by_part(self, limb_cm: float) -> Iterator[str]:
        wording, body = self._wording, self._local(least_cm(self._conditions.distance_cm))
        yield wording.keep_body.format(distance=body)
        limbs = wording.keep_limbs if limb_cm else wording.contact_limbs
        yield limbs.format(distance=self._local(least_cm(limb_cm)))
        if radios := self._conditions.radios_kept_from_limbs:
            names = ", ".join(map(self._device.name_of, radios))
            yield f"{names}: {wording.keep.format(distance=body)}"

    def _radios_together(self) -> str:
        radios, sets = self._device.radios, self._device.sets
        if len(radios) == 1 or any(len(members) == len(radios) for members in sets):
            return ""
        if not sets:
            return self._wording.apart
        return self._wording.together.format(
            sets="; ".join(" + ".join(map(self._device.name_of, each)) for each in sets)
        )

    def gains(self) -> str:
        wording, phrases = self._wording, []
        has_several_radios = len(self._device.radios) > 1
        for antenna in self._conditions.antennas:
            gain, band = self._local(greatest_dbi(antenna.max_gain_dbi)), self._local(antenna.span)
            phrase = wording.gain.format(gain=gain, band=band)
            radio = self._device.name_of(antenna.radio) if has_several_radios else ""
            if which := [*filter(None, (radio, _kind(antenna, wording)))]:
                phrase += f" ({', '.join(which)})"
            if antenna.cable_loss_db:
                phrase += wording.cable.format(loss=self._local(decibels(antenna.cable_loss_db)))
            phrases.append(phrase)
        return wording.gains.format(gains="; ".join(phrases)) if phrases else ""

    def beside_the_gains(self) -> list[str]:
        conditions, wording = self._conditions, self._wording
        sentences = [
            wording.own_antenna.format(
                subject=f"{self._device.name_of(own.radio)} {own.mode}",
                gains=self._local(" + ".join(map(greatest_dbi, own.gains_dbi))),
            )
            for own in conditions.own_antennas
        ]
        if radios := conditions.radios_as_tested:
            sentences.append(
                wording.as_tested.format(radios=", ".join(map(self._device.name_of, radios)))
            )
        return [*sentences, wording.no_cap] if conditions.lacks_a_cap else sentences

    def antennas(self) -> list[str]:
        return [self.gains(), *self.beside_the_gains()]

    def duty(self) -> str:
        modes: dict[Duty, list[str]] = {}
        for mode in self._device.modes:
            if mode.duty.long_run_percent < 100:
                modes.setdefault(mode.duty, []).append(
                    f"{self._device.name_of(mode.radio)} {mode.name}"
                )
        duties = [
            self._local(duty_text(duty)).replace(" %", "\u00a0%") + f" ({', '.join(names)})"
            for duty, names in modes.items()
        ]
        return self._wording.duty.format(duties="; ".join(duties)) if duties else ""


def condition_sentences(conditions: Conditions) -> list[str]:
    """All but the gains, which `antenna_table` lists."""
    sentences = Sentences(conditions)
    return list(filter(None, [*sentences.use(), *sentences.beside_the_gains(), sentences.duty()]))


def antenna_table(conditions: Conditions) -> Table:
    antennas, device = conditions.antennas, conditions.device
    return table_of(
        [
            (Column("Radio", "text"), [device.name_of(antenna.radio) for antenna in antennas]),
            (Column("Antenna type", "text"), [_kind(antenna) for antenna in antennas]),
            (Column("Band", "text"), [str(antenna.span) for antenna in antennas]),
            (Column("Maximum gain (dBi)"), [greatest_dbi(a.max_gain_dbi) for a in antennas]),
            (
                Column("Minimum cable loss (dB)"),
                [decibels(antenna.cable_loss_db or None) for antenna in antennas],
            ),
            (Column("Limited by", "text"), [LIMITED_BY[a.limited_by] for a in antennas]),
        ],
        caption="Antennas that may be used",
    )


class _RadioAndKind(NamedTuple):
    radio: str
    kind: str


class _GainLimit(NamedTuple):
    shown_dbi: str
    cable_loss_db: float

    def in_words(self, ranges: list[str]) -> tuple[str, str]:
        """The gain, and where it holds."""
        loss_db = self.cable_loss_db
        cable = _ENGLISH.cable.format(loss=decibels(loss_db)) if loss_db else ""
        return f"{self.shown_dbi}\u00a0dBi", f"at {', '.join(ranges)}\u00a0MHz{cable}"


def antennas_in_brief(conditions: Conditions) -> list[tuple[str, str, list[tuple[str, str]]]]:
    """For a first screen: each radio and type of antenna, with each gain and where it holds."""
    device = conditions.device
    bands: dict[_RadioAndKind, dict[_GainLimit, list[str]]] = {}
    for antenna in conditions.antennas:
        limits = bands.setdefault(_RadioAndKind(device.name_of(antenna.radio), _kind(antenna)), {})
        limit = _GainLimit(greatest_dbi(antenna.max_gain_dbi), antenna.cable_loss_db)
        limits.setdefault(limit, []).append(str(antenna.span).removesuffix(" MHz"))
    return [
        (radio, kind, [limit.in_words(ranges) for limit, ranges in limits.items()])
        for (radio, kind), limits in bands.items()
    ]


def condition_blocks(conditions: Conditions) -> list[Block]:
    blocks: list[Block] = [Items("", condition_sentences(conditions))]
    return [*blocks, antenna_table(conditions)] if conditions.antennas else blocks
