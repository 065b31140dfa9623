"""Choose among the layouts that the same numbers fill, or find that none stands out."""

import numpy as np

from augnet.io.bare import plausibility
from augnet.io.bare.layout_match import LayoutMatch, LineAgreement
from augnet.io.bare.layouts import COUNTED_ORLIB, ORLIB, SAC94
from augnet.io.bare.plausibility import fitting_share, optima_are_possible


def agreeing(matches: list[LayoutMatch]) -> list[LayoutMatch]:
    """Return the matches that agree with the line breaks and with the stated optimum."""
    found = [match for match in matches if not match.layout.is_by_item or _has_item_lines(match)]
    found = [
        match
        for match in found
        if match.lines >= LineAgreement.ROWS or plausibility.may_be_wrapped(match)
    ] or found
    if len(found) < 2:
        return found
    exact = [match for match in found if match.lines == LineAgreement.EXACT]
    if any(map(plausibility.is_as_saved, exact)):
        return [match for match in exact if sorted(match.layout.header) == ["m", "n"]]
    possible = list(filter(optima_are_possible, found))
    true = [match for match in possible if plausibility.optimum_is_true(match.entries[0])]
    if exact and not set(exact) & set(possible):
        return exact + true  # the file may just state a wrong optimum
    return true or possible or found


def winner(candidates: list[LayoutMatch]) -> tuple[LayoutMatch, list[LayoutMatch]] | None:
    """Return the match that beats all others, with those that its line breaks did not beat."""
    for one in filter(_has_evidence, candidates):
        others = [other for other in candidates if _differ(one, other)]
        if all(_takes_precedence(one, other) or _beats(one, other) for other in others):
            return one, [
                match for match in others if match.lines >= one.lines and match.layout.format
            ]
    return None


def _has_item_lines(match: LayoutMatch) -> bool:
    """Tell whether the lines are items. Lines that could as well be resources show nothing."""
    layout = match.layout
    if layout.format == "gk" and "optimum" not in layout.words:
        # A number on each line suits it as well as any layout.
        return match.lines >= LineAgreement.ROWS
    if match.lines == LineAgreement.EXACT and layout.format == "nm-by-item":
        return 1 < match.problem.m != match.problem.n > 1
    return match.lines == LineAgreement.EXACT


def _has_evidence(match: LayoutMatch) -> bool:
    """Tell whether more than the count of numbers speaks for a named layout."""
    has_optimum = "optimum" in match.layout.words and optima_are_possible(match)
    return bool(match.layout.format) and (match.lines > LineAgreement.NOT or has_optimum)


def _differ(one: LayoutMatch, other: LayoutMatch) -> bool:
    """Tell whether two matches make different problems of the file."""
    return not all(
        np.array_equal(getattr(one.problem, part), getattr(other.problem, part))
        for part in ("values", "requirements", "capacities")
    )


def _beats(one: LayoutMatch, other: LayoutMatch) -> bool:
    """Tell whether `other` agrees only if it is wrapped just so, or none of its items fits."""
    n, share, others = one.problem.n, fitting_share(one), fitting_share(other)
    if n >= 10 and one.lines >= other.lines and share == 1 and others == 0:
        return True
    has_gk = any(match.layout.format == "gk" and match.lines >= one.lines for match in (one, other))
    if has_gk and len(set(one.stream.widths[1:-1])) == 1:
        # Any file that wraps at m + 1 numbers has these lines, so the numbers must tell.
        return n > 4 and plausibility.evenness(one.problem, other.problem) > (6 if n < 20 else 4)
    if one.lines <= other.lines:
        return False
    return share >= others if one.lines == LineAgreement.EXACT else share == 1 > others


def _takes_precedence(one: LayoutMatch, other: LayoutMatch) -> bool:
    """Tell whether `one` is OR-Library's layout and wins a tie with a far less likely file."""
    if one.layout not in (COUNTED_ORLIB, ORLIB, SAC94):
        return False
    n, share, others = one.problem.n, fitting_share(one), fitting_share(other)
    if plausibility.is_as_saved(one):
        return n < 5 or share > 0 or others < 1
    if one.lines == LineAgreement.EXACT > other.lines and optima_are_possible(one):
        return True
    takes_optimum_for_value = one.layout == ORLIB and "optimum" not in other.layout.header
    is_unlikely_value = one.stream.numbers[2] == 0 or share == 1 > others
    if takes_optimum_for_value and is_unlikely_value and one.stream.widths[0] != 2:
        return share >= others
    is_usual = one.lines == LineAgreement.EXACT or (
        one.lines == LineAgreement.ROWS and one.problem.m > 2
    )
    if one.layout != SAC94 and other.layout.format in ("gk", "items") and is_usual:
        # Rows of m + 1 numbers look like items.
        return plausibility.evenness(other.problem, one.problem) < 3
    return one.lines >= other.lines and n > 2 and share == 1 and others <= 0.25
