"""The declaration format: every key, how it is read, and what editors say about it."""

import json
import re
from typing import Any

from ...rules import DEFAULT_RULES, RULE_SETS
from ...rules.antenna_gain import BandGain, GainTable
from ...rules.inputs import MOST_UNEQUAL_CHAINS, REFLECTION_RANGE, SOLVE_GAIN
from ...rules.methods.far_field import GROUND_REFLECTION
from ...rules.named_bands import NAMED_BANDS
from ...rules.unlicensed import EQUIPMENT_CLASSES
from .. import limits
from ..problems import BadValue, quoted
from . import quantities as q
from .bands import read_band
from .duty import product_of, read_duty
from .finding_codes import Code
from .numbers import NUMBER, normalise
from .paperwork_keys import OF_A_RADIO, PAPERWORK, SIGNATURE, SOURCE
from .readers import (
    FLAG,
    NAME,
    TEXT,
    Entries,
    Given,
    Shape,
    either,
    list_of,
    named,
    one_of,
    one_or_more,
    plain,
    quantity,
    read_name,
    read_one_of,
    table,
    values_of,
)
from .rule_set_values import by_rule_set, for_every_market, per_rule_set

FORMAT = 1
SOLVE_SEPARATION = "min"
POPULATIONS = ("general", "occupational")


def _read_format(value: Any) -> int:
    if type(value) is not int or value < 1:
        raise BadValue(f"this must be a whole number. Write format = {FORMAT}.")
    if value > FORMAT:
        raise BadValue(
            f"this release reads format {FORMAT}, not {value}. Upgrade mkdocs-rfexposure."
        )
    return value


def _read_chain_count(value: Any) -> int:
    if type(value) is not int or not 1 <= value <= limits.CHAINS:
        raise BadValue(
            f"write a count from 1 to {limits.CHAINS} without quotes, or a list of gains."
        )
    return value


def _read_chain(value: Any) -> str | GainTable:
    """A gain, or an antenna's name."""
    if isinstance(value, list | dict):
        raise BadValue('write a gain such as "2 dBi", or the name of an antenna.')
    if isinstance(value, str) and not re.fullmatch(
        rf"{NUMBER} ?(db.?|numeric|linear)?", normalise(value), re.I
    ):
        return read_name(value)
    return (BandGain(None, q.read_gain_dbi(str(value))),)


def _read_reflection(value: Any) -> float:
    if isinstance(value, bool):
        return GROUND_REFLECTION if value else 1
    low, high = REFLECTION_RANGE
    if not isinstance(value, int | float) or not low <= value <= high:
        raise BadValue(
            f"write true (a factor of {GROUND_REFLECTION}), or a factor from {low} to {high}."
        )
    return value


def _gain(*words: str) -> Shape:
    def by_band(entries: dict[Any, Given]) -> GainTable:
        if not entries:
            raise BadValue('the table is empty. Write { "2400-2500 MHz" = "2.4 dBi" }.')
        return tuple(BandGain(span, given.value) for span, given in sorted(entries.items()))

    return either(
        dict,
        named(quantity(q.read_gain_dbi), limits.GAIN_BANDS, q.read_span).then(by_band),
        quantity(lambda text: (BandGain(None, q.read_gain_dbi(text)),), *words),
    )


def _read_separation_cm(text: str) -> float:
    if text.strip().lower() == SOLVE_SEPARATION:
        raise BadValue(
            "only one distance for everyone can be solved. Write a distance: if it is too short, "
            "rfexposure check gives the least that passes."
        )
    return q.DISTANCE.read(text)


def _readings(entries: Entries) -> tuple[float | None, float | None]:
    if not entries:
        raise BadValue('the table is empty. Write { e = "12 V/m", h = "0.5 A/m" }.')
    values = values_of(entries)
    return values.get("e"), values.get("h")


def _method_of(rule_id: str) -> Shape:
    def ids() -> list[str]:
        """Called only for a pin or the schema, since it loads the rule set."""
        return [method.id for method in RULE_SETS[rule_id].methods]

    return plain(lambda value: read_one_of(value, ids(), f"a method of {rule_id}"), enum=ids)


def _refuse_bare_method(value: Any) -> None:
    raise BadValue(f"name the rule set too, as in method.fcc = {quoted(value)}.")


_POWER = quantity(q.read_power)
_CAP = per_rule_set(quantity(q.POWER.read))
_DISTANCE = quantity(q.DISTANCE.read)
_METHODS = table({rule_id: _method_of(rule_id) for rule_id in RULE_SETS})

_DISH = {
    "diameter": quantity(q.read_diameter_m).described("The diameter of a dish.", "1.2 m"),
    "efficiency": quantity(q.EFFICIENCY.read).described(
        "A dish's aperture efficiency. Default: what its gain implies.", "60 %"
    ),
    "feed_diameter": quantity(q.read_diameter_m).described("The diameter of its feed.", "10 cm"),
}
DISH_KEYS = tuple(_DISH)
_BY_POPULATION = table(
    dict.fromkeys(POPULATIONS, quantity(_read_separation_cm)), required=POPULATIONS
).then(lambda entries: tuple(entries[each].value for each in POPULATIONS if each in entries))
_FIELDS = table({"e": quantity(q.E_FIELD.read), "h": quantity(q.H_FIELD.read)}).then(_readings)

SETTINGS: dict[str, Shape] = {
    "frequency": one_or_more(quantity(q.read_span)).described(
        "One value, a range, or a list of either.", "2412-2462 MHz"
    ),
    "band": plain(read_band, type="string").described(
        "A band by name, which brings its range and its US cap.", *(b.name for b in NAMED_BANDS)
    ),
    "power": either(list, list_of(_POWER, MOST_UNEQUAL_CHAINS).then(q.by_chain), _POWER).described(
        "Conducted power: the total of all chains, or a list with each chain's.",
        "17 dBm",
        "17 ± 1 dBm",
    ),
    "eirp": _POWER.described(
        "Radiated power over an isotropic antenna, instead of power.", "20 dBm", "-41.3 dBm/MHz"
    ),
    "erp": _POWER.described("Radiated power over a dipole, instead of power.", "100 mW"),
    "field_strength": quantity(q.read_field_strength).described(
        "Field strength at a distance, instead of power.", q.FIELD.example
    ),
    "bandwidth": quantity(q.FREQUENCY.read).described(
        "For a power per MHz. Default: the width of the range.", "500 MHz"
    ),
    "tolerance": quantity(q.read_tolerance_db).described("Added to the power.", "1 dB", "10 %"),
    "power_basis": one_of(("peak", "average"), "a basis").described("How the power was taken."),
    "measured_power": quantity(q.POWER.read).described(
        "The power that the lab measured, to compare with the tune-up maximum.", "17.4 dBm"
    ),
    "gain": _gain(SOLVE_GAIN).described(
        'Antenna gain, a table of gains by band, or "max" to solve for it.', "2.4 dBi", SOLVE_GAIN
    ),
    "antenna": one_or_more(NAME).described("An antenna's name, or a list of alternatives."),
    "chains": either(
        list,
        list_of(plain(_read_chain, type="string"), MOST_UNEQUAL_CHAINS).then(tuple),
        plain(_read_chain_count, type="integer", minimum=1),
    ).described("How many equal chains transmit, or each chain's gain or antenna."),
    "correlated": FLAG.described("Whether the chains are correlated. Default: true."),
    **_DISH,
    "cable_loss": quantity(q.LOSS.read).described("Loss before the antenna.", "0.5 dB"),
    "duty_cycle": one_or_more(quantity(read_duty))
    .then(product_of)
    .described("Share of the time on air, or a list of factors.", "25 %", "2/8", "40 s per 24 h"),
    "duty_basis": TEXT.described("What in the transmitter enforces the duty cycle."),
    "ground_reflection": plain(_read_reflection, type=["boolean", "number"]).described(
        f"Multiplies far-field power density. true is {GROUND_REFLECTION}."
    ),
    "separation": either(
        dict, _BY_POPULATION, quantity(q.DISTANCE.read, SOLVE_SEPARATION)
    ).described(
        'Distance from antenna to person, one for each population, or "min" to solve for it.',
        "20 cm",
        SOLVE_SEPARATION,
    ),
    "population": one_of(POPULATIONS, "a population").described("Who is exposed."),
    "body": one_of(("head-body", "extremity"), "a body region").described("What is exposed."),
    "equipment_class": one_of(EQUIPMENT_CLASSES, "a class of equipment").described(
        "Brings the caps on radiated power in unlicensed bands."
    ),
    "eirp_limit": _CAP.described("The service rule's cap on EIRP while transmitting.", "2 W"),
    "erp_limit": _CAP.described("The service rule's cap on ERP while transmitting.", "3 W"),
    "measured_sar": per_rule_set(quantity(q.SAR.read)).described("A lab's SAR.", q.SAR.example),
    "measured_density": quantity(q.DENSITY.read).described("A lab's power density.", "4 W/m²"),
    "measured_field": _FIELDS.described("A lab's E and H, read at the mode's separation."),
    "method": Shape(
        either(dict, _METHODS, plain(_refuse_bare_method)).read, _METHODS.schema
    ).described("Pins the method of a rule set."),
}

BY_MARKET = ("power", "eirp", "erp", "frequency", "duty_cycle")
SETTINGS |= {key: by_rule_set(SETTINGS[key]) for key in BY_MARKET}
SETTINGS |= {
    key: for_every_market(SETTINGS[key], "Write a mode for each market, with its own rules.")
    for key in ("band", "gain", "antenna", "equipment_class", "field_strength", "separation")
}

_RULES = one_or_more(one_of(RULE_SETS, "a rule set"))
_ONLY_RULES = _RULES.described("The only rule sets that assess it. Default: all of the device's.")
_ANTENNA = {
    "type": NAME.described("The kind of antenna, which a grant may restrict.", "dipole"),
    "model": NAME.described("Its part number."),
    "gain": _gain().described("One gain, or a table of gains by band.", "2.4 dBi"),
}
_DROP = FLAG.described("Removes what an extended file declares under this name.")
_RADIO_SET = list_of(NAME, limits.RADIOS, example='[["wifi", "lte"]]')
_ACCEPTANCE = either(
    dict,
    table(
        {
            "reason": TEXT.described("Why the finding is accepted."),
            "radio": NAME.described("The only radio that it is accepted for."),
            "mode": NAME.described("The only mode that it is accepted for."),
            "figure": NAME.described("The figure that is accepted, as it is printed.", "0.1 dB"),
        },
        required=["reason"],
    ).then(values_of),
    TEXT.then(lambda reason: {"reason": reason}),
)
_FILE = NAME.described("A path from this file's folder.")

_DEVICE_ONLY: dict[str, Shape] = {
    "format": plain(_read_format, const=FORMAT).described("The version of this format."),
    "name": NAME.described("The product's name."),
    "model": NAME.described("Its model number."),
    "fcc_id": NAME.described("Its FCC ID."),
    "ic_id": NAME.described("Its ISED certification number."),
    "description": TEXT.described("A sentence or two for the top of its page."),
    "manufacturer": NAME.described("Who makes it, if not the portal's company."),
    "product_line": NAME.described("Default: the name of its folder."),
    "draft": FLAG.described("Shows the device under mkdocs serve only."),
    "extends": one_or_more(NAME).described("Files that this one is laid over, in order."),
    "rules": _RULES.described(f"Default: {', '.join(DEFAULT_RULES)}."),
    "simultaneous": list_of(_RADIO_SET, limits.SETS, may_be_empty=True).described(
        "Sets of radios that are on together. Left out: all are. Empty: none are."
    ),
    "antenna_spacing": _DISTANCE.described("The least gap between any two antennas.", "2 cm"),
    "antennas": named(table(_ANTENNA | _DISH | SOURCE), limits.LIST_ITEMS).described(
        "Antennas by name."
    ),
    "accept": table({code.value: one_or_more(_ACCEPTANCE) for code in Code}).described(
        "Findings that are accepted, each with the reason."
    ),
    "grant": table(
        {
            "antennas": list_of(table(_ANTENNA, required=["gain"])).described(
                "The granted antennas."
            ),
            "separation": _DISTANCE.described("The least separation that is granted.", "20 cm"),
            "rules": _RULES.described("The rule sets that it is for. Default: all."),
            "net_of_cable_loss": FLAG.described("Whether its gains include cable loss."),
            "co_location": FLAG.described(
                "Whether other transmitters may be on too. Default: false."
            ),
        }
    ).described("What a module's grant allows its hosts."),
    "approval": per_rule_set(TEXT).described(
        "The approval that this host has got for its use outside a module's grant."
    ),
    "unchecked": list_of(TEXT, limits.UNCHECKED, may_be_empty=True).described(
        "What an import did not understand. Remove each entry once you have looked into it."
    ),
    "attachments": list_of(
        either(
            dict,
            table({"file": _FILE, "title": NAME}, required=["file"]),
            Shape(lambda v, place, _: {"file": Given(read_name(v), place)}, _FILE.schema),
        )
    ).described("Files that are published with the page."),
    "photo": NAME.described("A PNG, JPEG or WebP picture of the product."),
    "signature": table(SIGNATURE).described("The PDF's signature block."),
    **PAPERWORK,
}
_HINTS = dict.fromkeys(
    _DEVICE_ONLY, "It belongs to the device: move it above the first [heading]."
) | {"modes": "Modes belong to a radio: put them under a heading such as [radios.wifi]."}

_MODE = table(
    {"name": NAME, "drop": _DROP, "rules": _ONLY_RULES, **SOURCE, **SETTINGS},
    required=["name"],
    hints=_HINTS,
)
_RADIO = table(
    {
        "modes": list_of(_MODE, limits.MODES, example='[{ name = "..." }]').described(
            "The radio sends one of these at a time."
        ),
        "drop": _DROP,
        "rules": _ONLY_RULES,
        **OF_A_RADIO,
        **SOURCE,
        **SETTINGS,
    },
    hints={**_HINTS, "name": "A radio is named by its heading. To show another name, write label."},
)
DECLARATION = table(
    {
        **_DEVICE_ONLY,
        "radios": named(_RADIO, limits.RADIOS).described("Radios by name."),
        **SOURCE,
        **SETTINGS,
    },
    hints=_HINTS,
)


def schema_text() -> str:
    """For editors. It requires no key, because a shared part may hold any few of them."""
    schema = {
        "$schema": "http://json-schema.org/draft-07/schema#",
        "title": "RF exposure declaration",
        **DECLARATION.schema,
    }
    return json.dumps(schema, indent=2, default=lambda deferred: deferred()) + "\n"
