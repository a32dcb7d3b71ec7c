"""`rfexposure verify`: a report's figures beside what follows from its inputs."""

import json
from collections.abc import Iterator, Sequence
from dataclasses import asdict

from ..verifying.against import Discrepancy
from ..verifying.results import CheckedRow, FigureCheck, Verification
from .columns import aligned

VERIFY_FORMAT = 1


def _verdict(row: CheckedRow) -> str:
    if row.passes is None:
        return "Whether the row passes cannot be told from what it gives."
    outcome = "passes" if row.passes else "does not pass"
    if row.verdict_changes:
        return f"THE VERDICT CHANGES: recalculated, it {outcome}."
    return f"The verdict stays: it {outcome}."


def _outcome(check: FigureCheck) -> str:
    if check.follows:
        return "follows"
    return f"DIFFERS. Likely cause: {check.cause}" if check.cause else "DIFFERS. No usual slip fits"


def summary(verification: Verification) -> str:
    wrong, count = len(verification.slips), verification.count
    changed = sum(row.verdict_changes for row in verification.rows)
    if verification.follows:
        return f"Every figure that was checked follows from the report's inputs ({count} in all)."
    return f"Figures that do not follow: {wrong} of {count}. Verdicts that change: {changed}."


def _difference(each: Discrepancy) -> str:
    if each.quantity == "mode":
        return f"{each.mode}: only the {each.higher} has this mode."
    report, declared = (f"{v:.5g} {each.unit}".strip() for v in (each.report, each.declaration))
    return (
        f"{each.mode}: {each.quantity} is {report} in the report and {declared} in the "
        f"declaration. The {each.higher} gives the higher exposure."
    )


def as_text(verification: Verification, differences: Sequence[Discrepancy] | None) -> Iterator[str]:
    heading = ("  Figure", "Printed", "Recalculated", "")
    cells = [
        (f"  {check.printed.heading}", *check.figures, _outcome(check))
        for row in verification.rows
        for check in row.checks
    ]
    lines = aligned([heading, *cells], right=(1, 2))
    if cells:
        yield next(lines)
    for row in verification.rows:
        yield f"{row.name} ({row.where})".strip()
        yield from (next(lines) for _ in row.checks)
        if row.slips or row.verdict_changes:
            yield f"  {_verdict(row)}"
    yield ""
    yield from verification.notes
    yield from (f"Not checked: {reason}" for reason in verification.unchecked)
    if verification.count:
        yield summary(verification)
    if differences is not None:
        yield from map(_difference, differences)
        yield f"Differences from the declaration: {len(differences)}."


def as_json(verification: Verification, differences: Sequence[Discrepancy] | None) -> str:
    rows = [
        {
            "where": row.where,
            "name": row.name,
            "rules": row.rules or None,
            "verdict_changes": row.verdict_changes,
            "figures": [
                {
                    "heading": check.printed.heading,
                    "unit": check.printed.unit,
                    "printed": check.printed.value,
                    "recalculated": check.recalculated,
                    "follows": check.follows,
                    "cause": check.cause or None,
                }
                for check in row.checks
            ],
        }
        for row in verification.rows
    ]
    document = {
        "format": VERIFY_FORMAT,
        "follows": verification.follows,
        "rows": rows,
        "notes": verification.notes,
        "unchecked": verification.unchecked,
        "differences": None if differences is None else list(map(asdict, differences)),
    }
    return json.dumps(document, ensure_ascii=False, indent=2)
