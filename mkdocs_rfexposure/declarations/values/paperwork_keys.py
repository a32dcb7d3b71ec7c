"""The keys that a filing needs, and that change no figure."""

import datetime

from ...rules import RULE_SETS
from ..problems import BadValue
from .readers import NAME, TEXT, Shape, either, list_of, one_of, one_or_more, plain, table
from .rule_set_values import per_rule_set

# JSON has no dates, so a validator may be handed one as it is.
_NOT_IN_JSON = {"not": {"type": ["array", "boolean", "number", "object"]}}
DATE = either(datetime.date, plain(str, **_NOT_IN_JSON), NAME)
SIGNATURE = {"name": NAME, "title": NAME, "date": DATE}

OWN_TEXTS: dict[str, Shape] = {
    "model_differences": TEXT.described("How the further models differ."),
    "hardware_version": NAME.described("The hardware's version."),
    "software_version": NAME.described("The software's version."),
    "hvin": NAME.described("Canada's hardware version identification number."),
    "pmn": NAME.described("Canada's product marketing name."),
    "fvin": NAME.described("Canada's firmware version identification number."),
    "category": one_of(("portable", "mobile", "fixed"), "a category").described(
        "Default: portable under 20 cm, and otherwise mobile."
    ),
}
"""They describe one product, and are never inherited."""
COMPANY_TEXTS: dict[str, Shape] = {
    "brand": NAME.described("The name that it is sold under."),
    "manufacturer_address": TEXT.described("The manufacturer's address."),
}
_REPORT = {
    "number": per_rule_set(NAME).described("One number, or a table by rule set."),
    "purpose": per_rule_set(TEXT).described(
        "What it is filed for: one text, or a table by rule set.", "Class II permissive change"
    ),
    "standards": per_rule_set(one_or_more(NAME)).described(
        "The dated standards to name, by rule set. Default: those that labs name."
    ),
    "date": DATE.described("The report's date."),
    "applicant": NAME.described("Who files it."),
    "applicant_address": TEXT.described("The applicant's address."),
    "notes": one_or_more(TEXT).described("Notes that are printed under the results."),
    "revisions": list_of(
        table({"version": NAME, "date": DATE, "change": TEXT}, required=["version"])
    ).described("The report's revision record, oldest first."),
    "signers": list_of(table({**SIGNATURE, "role": NAME})).described(
        "Who prepares, reviews and approves it."
    ),
    "paper": one_of(("a4", "letter"), "a paper size").described("Default: the market's own."),
}


def _read_false(value: bool) -> bool:
    if value:
        raise BadValue("say in a text, in quotes, what applies. If nothing does, write false.")
    return value


_TEXT_OR_FALSE = either(bool, plain(_read_false, const=False), TEXT)
_INTEGRATION = {
    "rule_parts": one_or_more(NAME).described("The FCC rules that the module is certified under."),
    "conditions": TEXT.described("Further conditions of use."),
    "limited_module": _TEXT_OR_FALSE.described("How a host is approved, or false if not limited."),
    "trace_antennas": _TEXT_OR_FALSE.described("The trace design, or false if there is none."),
    "test_modes": TEXT.described("How to set the module up for tests in a host."),
}
_CONFIRMATION = table(
    {
        "by": NAME.described("Who has checked the figures."),
        "date": DATE.described("When they were checked."),
        "figures": NAME.described("The digest that rfexposure rules prints."),
    },
    required=["by", "date"],
)
SOURCE: dict[str, Shape] = {
    "source": TEXT.described("Where its powers and gains come from.", "Test report TR-17, page 12")
}
PAPERWORK: dict[str, Shape] = {
    **OWN_TEXTS,
    **COMPANY_TEXTS,
    "models": one_or_more(NAME).described("Further models that the same assessment covers."),
    "variant_of": NAME.described(
        "The extended file that it is a variant of, and does not contain."
    ),
    "report": table(_REPORT).described("What the cover and front of each PDF say."),
    "confirmed": table(dict.fromkeys(RULE_SETS, _CONFIRMATION)).described(
        "By rule set, who has checked its unconfirmed figures against the standard."
    ),
    "integration": table(_INTEGRATION).described("What a US module's integration text needs."),
}
OF_A_RADIO: dict[str, Shape] = {
    "label": NAME.described("The name to show for this radio."),
    "modulation": TEXT.described("Its modulations, for the PDFs."),
}
