"""The text of a record. Every format that was ever written stays readable."""

import hashlib
import json
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from ..decoding import decode
from ..problems import DeclarationError, Problem, quoted
from .shelves import record_name

FORMAT = 1
_RESTORE = "Restore the file, or move it out and record the filing again."
_TEXTS = {str: str}
_SUBJECTS = [{"subject": [str], "inputs": _TEXTS}]
_SHAPE = {
    "rules": str,
    "reference": str,
    "date": str,
    "identity": _TEXTS,
    "files": [{"file": str, "digest": str}],
    "inputs": {"device": _TEXTS, "modes": _SUBJECTS},
    "results": {
        "verdict": str,
        "modes": [{"radio": str, "mode": str}],
        "sets": [{"radios": [str]}],
    },
}


@dataclass(frozen=True)
class Record:
    path: Path
    rule_id: str
    reference: str
    date: str
    identity: dict[str, str]
    files: dict[str, str]
    """By digest, the names of the declaration and of the files that it extended."""
    inputs: dict[tuple[str, ...], dict[str, str]]
    results: dict[str, Any]
    """The rule set's entry in the results JSON, as the release that wrote it had it."""
    particulars: dict[tuple[str, ...], dict[str, str]] | None = None
    """These are the antenna models, modulations and versions. An early record lacks them."""


def digest_of(content: object) -> str:
    """Layout, order of keys and line endings do not count."""
    canonical = json.dumps(content, sort_keys=True, default=str)
    return hashlib.sha256(canonical.encode()).hexdigest()[:16]


def record_text(record: Record) -> str:
    content = {
        "format": FORMAT,
        "rules": record.rule_id,
        "reference": record.reference,
        "date": record.date,
        "identity": record.identity,
        "files": [{"file": name, "digest": digest} for digest, name in record.files.items()],
        "inputs": {
            "device": record.inputs[()],
            "modes": [{"subject": s, "inputs": i} for s, i in record.inputs.items() if s],
        },
        "results": record.results,
    }
    if record.particulars is not None:
        content["particulars"] = [
            {"subject": s, "inputs": i} for s, i in record.particulars.items()
        ]
    content["checksum"] = digest_of(content)
    return json.dumps(content, indent=2, ensure_ascii=False, allow_nan=False) + "\n"


def _fits(value: object, shape: Any) -> bool:
    if isinstance(shape, list):
        return isinstance(value, list) and all(_fits(item, shape[0]) for item in value)
    if not isinstance(shape, dict):
        return isinstance(value, shape)
    if not isinstance(value, dict):
        return False
    wanted = dict.fromkeys(value, str) if shape is _TEXTS else shape
    return all(_fits(value.get(key), inner) for key, inner in wanted.items())


def _by_subject(entries: list[dict[str, Any]]) -> dict[tuple[str, ...], dict[str, str]]:
    return {tuple(entry["subject"]): entry["inputs"] for entry in entries}


def read_record(path: Path, data: bytes) -> Record:
    def refusal(message: str, key: str = "", line: int = 0) -> DeclarationError:
        return DeclarationError([Problem(path, line, key, message)])

    try:
        content = json.loads(decode(data))
    except (ValueError, RecursionError) as error:
        line = getattr(error, "lineno", 0)
        raise refusal(f"the record is damaged. {_RESTORE}", line=line) from None
    version = content.get("format") if isinstance(content, dict) else None
    if isinstance(version, int) and version > FORMAT:
        message = f"the record has format {version}, and this release reads up to {FORMAT}."
        raise refusal(f"{message} Upgrade mkdocs-rfexposure.", "format")
    is_whole = version == FORMAT and _fits(content, _SHAPE)
    if not (is_whole and _fits(content.get("particulars", []), _SUBJECTS)):
        raise refusal(f"the record is damaged. {_RESTORE}")
    if content.pop("checksum", None) != digest_of(content):
        raise refusal(f"the record has been edited since it was written. {_RESTORE}", "checksum")
    rule_id, date, name = content["rules"], content["date"], record_name(path)
    if name is None or name[:2] != (rule_id, date):
        raise refusal(f"the record is for {quoted(rule_id)} on {date}. Restore the file's name.")
    return Record(
        path,
        rule_id,
        content["reference"],
        date,
        content["identity"],
        {file["digest"]: file["file"] for file in content["files"]},
        {(): content["inputs"]["device"], **_by_subject(content["inputs"]["modes"])},
        content["results"],
        _by_subject(content["particulars"]) if "particulars" in content else None,
    )


def check_owner(record: Record, identity: dict[str, str]) -> None:
    """A product may get a new name or a new id. With both new and nothing kept, it is another."""
    kept = [text == identity[k] for k, text in record.identity.items() if text and identity.get(k)]
    if len(kept) > 1 and not any(kept):
        message = (
            f"the record is of {quoted(record.identity.get('name'))}, and the declaration with "
            "this id is another product. Give this folder the id of its own device."
        )
        raise DeclarationError([Problem(record.path, 0, "identity", message)])
