"""Writes a report's notes on where the figures in the results table come from."""

from collections.abc import Iterator

from ...assessment.results import RuleResult
from ...declarations.model.device import Device, Duty, Mode
from ...declarations.model.resolved_inputs import duty_text
from ...formula.notation import as_text, lay_out, symbol
from ..advice import row_name
from ..declared import by_radio, source_sentences
from ..words import decibels, declared, listed

_UNMET_AT_MOST = 12


def _tolerance(mode: Mode) -> str:
    return f"{decibels(mode.tolerance_db)} dB" if mode.tolerance_db else ""


def _duty(mode: Mode) -> str:
    basis = f", declared as “{mode.duty_basis.rstrip('.')}”" if mode.duty_basis else ""
    return "" if mode.duty == Duty() else duty_text(mode.duty) + basis


def _field(mode: Mode) -> str:
    distance_m = mode.field_distance_m
    return f"{decibels(mode.level_db)} dBµV/m at {declared(distance_m)} m" if distance_m else ""


def _spectral(mode: Mode) -> str:
    if not mode.is_spectral:
        return ""
    width = f"{declared(mode.bandwidth_mhz)} MHz" if mode.bandwidth_mhz else "the whole band"
    return f"{decibels(mode.level_db)} dBm/MHz over {width}"


def _chain_powers(mode: Mode) -> str:
    return (
        f"{listed(list(map(decibels, mode.chain_levels_db)))} dBm" if mode.chain_levels_db else ""
    )


def _on_power(device: Device) -> Iterator[str]:
    if not any(mode.has_power for mode in device.modes):
        return
    tolerances = by_radio(device, _tolerance)
    yield "Tune-up power is the maximum that the manufacturer declares" + (
        f", with a tolerance of {tolerances} included." if tolerances else "."
    )
    if bases := by_radio(device, lambda mode: mode.power_basis):
        yield f"Powers are declared as {bases}."
    if duties := by_radio(device, _duty):
        yield f"Power (mW) is averaged over time, with a duty cycle of {duties}."
    if chains := by_radio(device, _chain_powers):
        yield f"The chains are declared at {chains}."
    if densities := by_radio(device, _spectral):
        yield f"The power is worked out from a spectral density of {densities}."
    if fields := by_radio(device, _field):
        yield f"EIRP is worked out from a field strength of {fields}."
    if any(mode.is_radiated for mode in device.modes):
        yield (
            "Where the tune-up power is an EIRP or ERP, it holds the gain already. Power (mW) is "
            "worked back from it, with 0 dBi if no gain is declared."
        )


def _on_gain(device: Device) -> Iterator[str]:
    if any(mode.chains > 1 for mode in device.modes):
        yield "With several chains, the power is their total and the gain is the directional gain."
    if any(mode.cable_loss_db for mode in device.modes):
        yield "The numeric gain is net of the cable loss."
    if any(mode.solves_gain for mode in device.modes):
        yield (
            "Where the antenna is left open, the gain in the table is only the one calculated "
            "with. The conditions of use alone say which antennas may be used."
        )


def _on_methods(result: RuleResult) -> Iterator[str]:
    for method in result.methods_used:
        if (field := method.e_v_m) is not None:
            formula = as_text(lay_out(field.formula, lambda step: symbol(step.symbol)))
            yield f"{field.symbol} = {formula} is for comparison. The ratio rests on the density."
    yield from (note.text for note in result.notes if not note.unconfirmed)
    if result.sets and any(m.details and m.term is not None for m in result.methods_used):
        yield (
            "A mode's share in a sum is the highest in its band, so it may stand at another "
            "frequency than the figures here."
        )
    lacking = [row for row in result.shown_rows if not result.value(result.steps.method, row)]
    for row in lacking[:_UNMET_AT_MOST]:
        needs = (f"{m.title} needs {listed(n)}." for m, n in result.unmet_conditions(row))
        yield " ".join([f"No method applies to {row_name(result, row)}.", *needs])


def result_notes(result: RuleResult) -> list[str]:
    device = result.device
    return [
        *_on_power(device),
        *_on_gain(device),
        *source_sentences(device),
        *_on_methods(result),
        *device.paperwork.report.notes,
    ]
