"""Whoever follows the conditions of use, the wording for manuals or a remedy gets a pass."""

from mkdocs_rfexposure import DeclarationError
from mkdocs_rfexposure.exhibit.advice import shortfalls
from mkdocs_rfexposure.exhibit.statements import INTEGRATION, statements
from tests.crossing.editing import is_measured, modes_of, moved, spelled_out, with_solved_separation
from tests.crossing.following import at_the_limbs, conditions_in, on_listed_antennas, remedied
from tests.crossing.markets import for_market
from tests.crossing.running import PASSING, cases_met, require, results
from tests.support import assessed, toml


def verdict(declaration, rules):
    """The verdict that is furthest from a pass."""
    found = [
        each["verdict"] for r, each in results(declaration)["assessments"].items() if r in rules
    ]
    return max(found, key=lambda each: (each == "exceeds", each not in PASSING))


def farther_out(public_cm, workers_cm):
    """Pairs of distances from those on, with the places at which the rules change method."""
    for factor, least_cm in ((1, 0), (1.07, 0), (1, 20), (1, 41), (1.6, 0), (3, 0), (12, 0)):
        if least_cm == 0 or least_cm > (public_cm if workers_cm is None else workers_cm):
            yield tuple(
                None if cm is None else min(max(cm * factor, least_cm), 1e6)
                for cm in (public_cm, workers_cm)
            )


def require_nothing_exceeds(what, declaration, rules, *from_cm):
    for distances_cm in dict.fromkeys(farther_out(*from_cm)):
        there = moved(declaration, *distances_cm)
        require(verdict(there, rules) != "exceeds", f"{what}: exceeds farther out", toml(there))


def follow(what, declaration, assessment, rules, conditions, seed, text=""):
    if assessment.device.markets:
        # Each market's conditions are for the product as it is set up there.
        settled = with_solved_separation(declaration, assessment.to_dict())
        for rule in rules:
            alone = for_market(settled, rule)
            yield from follow(what, alone, assessed(alone), [rule], conditions, seed, text)
        yield "by market"
        return
    followed = on_listed_antennas(declaration, assessment, conditions, seed)
    try:
        result = results(followed)
    except DeclarationError as error:
        # A gain can be listed so low, for the sake of a sum or a cap, that no such dish has it.
        require("which no dish has" in str(error), f"{what}: refused", toml(followed), error)
        return
    details = toml(followed), conditions
    require(verdict(followed, rules) in PASSING, f"{what}: listed antennas fail", *details)
    if all("power" in mode and not is_measured(mode) for _, mode in modes_of(followed)):
        codes = [each["code"] for each in result["findings"]]
        is_only = len(rules) == len(declaration["rules"])
        require(not is_only or "over-cap" not in codes, f"{what}: over a cap", *details)
    from_cm = conditions["distance_cm"], conditions["occupational_distance_cm"]
    require_nothing_exceeds(what, followed, rules, *from_cm)
    if conditions["extremity_distance_cm"] is not None:
        near = at_the_limbs(followed, conditions, text)
        require(verdict(near, rules) != "exceeds", f"{what}: exceeds at a limb", text, toml(near))
        yield "limbs"
    yield "followed"
    yield from ["two populations"] * (from_cm[1] is not None)
    yield from ["spacing"] * bool(conditions["antenna_spacing_cm"])
    yield from {"dish" for antenna in conditions["antennas"] if antenna["diameter_m"]}


def test_conditions_of_use_hold():
    def check(declaration, seed):
        assessment = assessed(declaration)
        for rule, each in list(assessment.to_dict()["assessments"].items())[:3]:
            conditions = each["conditions"]
            require(bool(conditions) == (each["verdict"] in PASSING), "conditions only for a pass")
            if conditions:
                yield from follow("conditions", declaration, assessment, [rule], conditions, seed)
                yield from {antenna["limited_by"] for antenna in conditions["antennas"]}

    reasons = {"declared", "grant", "cap", "exposure"}
    assert cases_met(check, 210) >= {
        *reasons,
        "followed",
        "two populations",
        "dish",
        "spacing",
        "limbs",
        "by market",
    }


def test_the_wording_for_manuals_holds():
    def check(declaration, seed):
        assessment = assessed(declaration)
        for each in statements(assessment):
            if (each.language, each.purpose) == ("en", INTEGRATION):
                rules = [
                    rule
                    for rule, result in assessment.rule_sets.items()
                    if result.rule_set.market.id == each.market
                ]
                conditions = conditions_in(
                    each.text, list(assessment.device.under(rules[0]).radios)
                )
                require(conditions["antennas"] or " dBi" not in each.text, "unread", each.text)
                yield from follow(
                    "wording", declaration, assessment, rules, conditions, seed, each.text
                )
                yield from ["contact"] * ("in contact with the body" in each.text)

    assert cases_met(check, 70) >= {"followed", "two populations", "dish", "contact"}


def farthest_cm(modes, population):
    own = [mode["separation_cm"] for mode in modes if mode["population"] in population]
    return max(own, default=None)


def test_remedies_pass_when_followed():
    def check(declaration, _):
        assessment = assessed(declaration)
        for rule, shown in list(assessment.rule_sets.items())[:3]:
            text = "\n".join(shortfalls(shown))
            for kind, followed in remedied(declaration, assessment.to_dict(), rule, text):
                try:
                    result = results(followed)["assessments"][rule]
                except DeclarationError as error:
                    require(False, f"{kind}: refused", text, toml(followed), error)
                require(result["verdict"] in PASSING, f"{kind}: fails", text, toml(followed))
                # A lab's result says nothing of what the other modes do farther out.
                if kind != "lab":
                    people = ((None, "general"), ("occupational",))
                    from_cm = (farthest_cm(result["modes"], each) for each in people)
                    require_nothing_exceeds(kind, followed, [rule], *from_cm)
                yield kind

    assert cases_met(check, 80) >= {"distance", "power", "pin", "lab"}


def test_two_populations_pass_only_if_each_does_alone():
    def alone(declaration, population):
        declaration = spelled_out(declaration)
        for table in (declaration, *(mode for _, mode in modes_of(declaration))):
            table["population"] = population
            if isinstance(table.get("separation"), dict):
                table["separation"] = table["separation"][population]
        return results(declaration)["verdict"] in PASSING

    def check(declaration, _):
        modes = [mode for _, mode in modes_of(spelled_out(declaration))]
        has_two = any(
            isinstance(m.get("separation", declaration["separation"]), dict) for m in modes
        )
        if has_two:
            together = results(declaration)["verdict"] in PASSING
            each = [alone(declaration, population) for population in ("general", "occupational")]
            require(together == all(each), "two populations differ from each alone", each)
            yield together

    assert cases_met(check, 250) == {True, False}
