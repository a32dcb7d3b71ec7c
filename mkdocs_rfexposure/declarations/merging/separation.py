"""Which of a device's modes follow its separation, and which have one of their own."""

from ..model.device import Mode
from ..problems import Problem


def device_separation(
    modes: list[Mode], problems: list[Problem]
) -> tuple[float | None, list[Mode]]:
    """Finds the one separation that the workbook's cell and the checker move."""
    distances_cm = [mode.separation_cm for mode in modes]
    if None in distances_cm:
        if solving := next((mode for mode in modes if mode.solves_gain), None):
            problems.append(
                solving.place.problem(
                    'gain = "max" and separation = "min" cannot both be solved. Give one of them.',
                )
            )
        if both := next((m for m in modes if m.workers_separation_cm is not None), None):
            problems.append(
                both.place.problem(
                    'this has a distance for each population, and another mode has "min". Give '
                    "that a distance too.",
                )
            )
        separation_cm = None
    elif following := [mode for mode in modes if not mode.own_separation]:
        # Two modules may each give their own for the whole device.
        separation_cm = max(mode.separation_cm or 0.0 for mode in following)
        return separation_cm, [
            mode if mode.separation_cm == separation_cm else mode._replace(own_separation=True)
            for mode in modes
        ]
    else:
        separation_cm = max(filter(None, distances_cm), default=0.0)
    return separation_cm, [
        mode._replace(own_separation=mode.separation_cm != separation_cm) for mode in modes
    ]
