"""Say what learning changed between two epochs, and in which pass."""

import math
from dataclasses import dataclass, replace
from typing import NamedTuple

from augnet.base.number_format import apart, digits_apart, exact, rounded
from augnet.base.ties import tied
from augnet.explain.explanation import MOVES, TIE, amount_of, join, join_names, name_of
from augnet.explain.labels.titles import heuristic_name
from augnet.heuristics import Heuristic
from augnet.network import Action
from augnet.problem import Problem
from augnet.trace import Trace, divergence
from augnet.trace.divergence import Contest, Rival
from augnet.trace.passes import EpochPasses, Pass, recorded_epoch

_VERBS = {Action.ASSIGN: "packs", Action.REMOVE: "takes out", Action.RESTORE: "puts back"}
_MOST_LISTED = 4  # more passes, or the room in more resources, are not spelled out


class RivalRow(NamedTuple):
    """A rival as a line of a table. Each pair is under the earlier and the later weights."""

    item: int
    name: str
    weights: tuple[str, str]
    utilities: tuple[str, str]
    chosen: tuple[bool, bool]


@dataclass(frozen=True)
class Comparison:
    """What one epoch packed differently from another, and why. Items are counted from 0.

    A pass decides only if the earlier weights, in that pass alone, would give another packing.

    Attributes
    ----------
    k1, k2 : int
        The numbers of the earlier and the later epoch.
    entered, left : tuple of int
        The items that only the later epoch packs, and those that only the earlier one packs.
    values : tuple of float
        The packed value (KV) of each epoch.
    change : float
        The later value minus the earlier.
    deciding_pass : int or None
        The pass of the later epoch that decided the change, if one accounts for it.
    contests : tuple of Contest
        The deciding passes that account for the change. There may be none, if it took several
        passes together.
    what, title, reason : str
        Such as "Tent replaced Water", "Pass 3 decided it", and a clause to follow the title.
    rows : tuple of RivalRow
        The `rivals`, ready to show. Show `table_note` with them.
    room : tuple of float
        The room (RC) that the later epoch had in the first deciding pass. All four Gs use it.
    shared_room : bool
        Whether the earlier epoch had that room too, so that the earlier Gs were really its own.
    room_note : str
        A sentence that says whose room the Gs use.
    outcome : str
        What followed the first deciding pass, where one item did not simply replace the other.
    brief : str
        The reason without its numbers, to stand beside `rows`.
    """

    k1: int
    k2: int
    entered: tuple[int, ...]
    left: tuple[int, ...]
    values: tuple[float, float]
    change: float
    deciding_pass: int | None = None
    contests: tuple[Contest, ...] = ()
    what: str = ""
    title: str = "No single pass explains it"
    reason: str = ""
    rows: tuple[RivalRow, ...] = ()
    room: tuple[float, ...] = ()
    shared_room: bool = False
    room_note: str = ""
    outcome: str = ""
    brief: str = ""

    @property
    def rivals(self) -> tuple[Rival, ...]:
        """The winner and the loser of the first pass that decided something."""
        return self.contests[0][1:] if self.contests else ()

    @property
    def map_items(self) -> tuple[int, ...]:
        """Up to two items for a weight map of this change. One that entered comes first."""
        rivals = sorted(rival.item for rival in self.rivals)
        others = [*self.entered[:1], *self.left[:1], *self.entered, *self.left]
        rivals.sort(key=lambda item: (item not in self.entered, item in self.left))
        return tuple(dict.fromkeys([*rivals, *others]))[:2]

    @property
    def sentence(self) -> str:
        """What changed, and what that did to KV."""
        before, after = map(exact, self.values)
        return f"{self.what}. " + (f"{before} → {after}." if self.change else f"KV stays {after}.")

    @property
    def account(self) -> str:
        """The reason as a sentence of its own."""
        return _capitalised(self.reason)

    @property
    def headings(self) -> tuple[str, str]:
        """What the two halves of `rows` stand for."""
        return f"epoch {self.k1}'s weights", f"epoch {self.k2}'s weights"

    @property
    def table_note(self) -> str:
        """What a reader of `rows` must know: whose room the Gs use, and how a tie was settled."""
        if self.contests and any(_is_tie(self.contests[0], when) for when in (0, 1)):
            return f"{self.room_note} In a tie, {TIE}."
        return self.room_note

    @property
    def earlier_choice(self) -> str:
        """What the earlier weights would choose in the first deciding pass, if there is one."""
        if not self.contests:
            return ""
        new, old = self.rows
        numbers = f"{old.utilities[0]} against {new.utilities[0]}"
        if _is_tie(self.contests[0], 0):
            numbers = f"a tie at {old.utilities[0]}, and {TIE}"
        return f"With {self.headings[0]} and this room, K would pick {old.name}: {numbers}."

    def __str__(self) -> str:
        lead = f"Epoch {self.k2} against epoch {self.k1}"
        return f"{lead}: {self.sentence}\n{self.title}: {self.reason}"


def compare(trace: Trace, k1: int, k2: int, heuristic: Heuristic | None = None) -> Comparison:
    """Compare two epochs of a trace.

    Parameters
    ----------
    trace : Trace
        A trace that holds both epochs.
    k1, k2 : int
        The numbers of the earlier and the later epoch.
    heuristic : Heuristic, optional
        The later epoch's heuristic, if it is your own. A trace only names it, so without this only
        the passes that both epochs reached alike are judged.

    Returns
    -------
    Comparison
        What epoch `k2` packed differently from epoch `k1`, and why.

    Raises
    ------
    SettingsError
        If the trace has no such epoch.

    Examples
    --------
    >>> import augnet
    >>> run = augnet.Simulation(augnet.example("first"), heuristic="kmw", epochs=3, restarts=0)
    >>> _ = run.run()
    >>> change = compare(run.trace, 1, 4)
    >>> change.sentence, change.deciding_pass
    ('Tent replaced Water. 75 → 80.', 3)
    """
    return compare_epochs(recorded_epoch(trace, k1), recorded_epoch(trace, k2, heuristic))


def compare_epochs(earlier: EpochPasses, later: EpochPasses) -> Comparison:
    """Compare two epochs on one problem. They may come from different traces, or from none."""
    problem, units = later.problem, later.problem.value_grid.units
    entered, left = sorted(later.packed - earlier.packed), sorted(earlier.packed - later.packed)
    gain = problem.value_from_units(int(units[entered].sum() - units[left].sum()))
    values, what = (earlier.value, later.value), _what(problem, entered, left)
    change = Comparison(earlier.k, later.k, tuple(entered), tuple(left), values, gain, what=what)
    if not entered and not left:
        change, reason = replace(change, title="Nothing changed"), "the weights are the same."
        if earlier.weights != later.weights:
            reason = "the weights did not move enough to change the packing."
    elif not (reason := _other_cause(earlier, later)):
        if deciding := divergence.deciding_contests(earlier, later):
            return _decided(replace(change, contests=tuple(deciding)), earlier, later)
        reason = _where_they_part(earlier, later)
    if (entered or left) and (later.rule is None or earlier.by_hand or later.by_hand):
        change = replace(change, title="No pass is known to decide it")
    return replace(change, reason=reason, brief=_capitalised(reason))


def _capitalised(clause: str) -> str:
    """No reason begins with a name, so that no name changes its case."""
    return clause[:1].upper() + clause[1:]


def _what(problem: Problem, entered: list[int], left: list[int]) -> str:
    if entered and left:
        new, old = join_names(problem, entered), join_names(problem, left)
        return f"{new} replaced {'as many others' if new == old else old}"
    if entered or left:
        return f"{join_names(problem, entered or left)} {'came in' if entered else 'dropped out'}"
    return "The packing is the same"


def _other_cause(earlier: EpochPasses, later: EpochPasses) -> str:
    """Say why the two epochs differ in more than their weights, if they do."""
    if clause := earlier.by_hand or later.by_hand:
        return f"{clause}."
    if earlier.heuristic != later.heuristic:
        one, other = (heuristic_name(epoch.heuristic.name) for epoch in (earlier, later))
        return f"epoch {earlier.k} packs with {one} and epoch {later.k} with {other}."
    if earlier.reading != later.reading:
        return f"epoch {earlier.k} follows the reading {earlier.reading}, and the other does not."
    alike = (earlier.fixed, earlier.passes[0].packed) == (later.fixed, later.passes[0].packed)
    how = "begin differently" if later.own_nodes else "decide on different cores"
    return "" if alike else f"the two epochs {how}."


def _where_they_part(earlier: EpochPasses, later: EpochPasses) -> str:
    """Say where the epochs part for good, for a change that no pass is known to decide alone."""
    t = divergence.last_common_pass(earlier, later)
    earlier_move, later_move = (
        f"epoch {epoch.k} {move_in_words(later.problem, epoch.passes[t - 1])}"
        for epoch in (earlier, later)
    )
    where = f"the epochs part in pass {t}, where {earlier_move}, and {later_move}."
    if later.rule is None:
        return f"{where} A heuristic or node of your own was not run again to say more."
    return f"{where} Yet the old weights, in that pass or any one after it, give the same packing."


def _decided(change: Comparison, earlier: EpochPasses, later: EpochPasses) -> Comparison:
    """Fill in all that is said of the first pass that decided something."""
    first, *others = change.contests
    made = later.passes[first.t - 1]
    rows, shared = _rows(later.problem, first), divergence.stood_alike(earlier, made)
    outcome = _outcome(earlier, later, first)
    reason = _in_numbers(first, rows, made.removes)
    brief = _in_words(first, rows, made.removes, instead=not outcome)
    room = f"in pass {made.t}{_room(later.problem, made)}"
    note = f"Both epochs had the same room {room}."
    if not shared:
        note = f"Both pairs of G use the room that epoch {later.k} had {room}."
        reason += f" {note}"
    if outcome:
        reason, brief = f"{reason} {outcome}", f"{brief} {outcome}"
    title = f"Pass {first.t} decided part of it"
    if others:
        passes = f"at least {len(change.contests)} passes"
        if len(change.contests) <= _MOST_LISTED:
            passes = f"passes {join([str(contest.t) for contest in change.contests])}"
        reason = f"the weights decided {passes}. In pass {first.t}, {reason}"
        title, brief = "Several passes decided it", f"{brief} The weights decided {passes}."
    # Without the heuristic, some passes went unjudged: one of them may matter too.
    elif later.rule or {first.winner.item, first.loser.item} >= earlier.packed ^ later.packed:
        title, change = f"Pass {first.t} decided it", replace(change, deciding_pass=first.t)
    change = replace(change, rows=rows, room=made.room, shared_room=shared, room_note=note)
    return replace(change, title=title, reason=reason, outcome=outcome, brief=brief)


def _rows(problem: Problem, contest: Contest) -> tuple[RivalRow, ...]:
    _, winner, loser = contest
    old, new = map(apart, winner.utilities, loser.utilities)
    rows = []
    for at, (item, weights, *_) in enumerate((winner, loser)):
        # Each weight must be seen to move, and the two new weights to differ.
        digits = max(digits_apart(*weights), digits_apart(winner.weights[1], loser.weights[1]))
        shown = rounded(weights[0], digits), rounded(weights[1], digits)
        chosen = at == 1, at == 0
        rows.append(RivalRow(item, name_of(problem, item), shown, (old[at], new[at]), chosen))
    return tuple(rows)


def _is_tie(contest: Contest, when: int) -> bool:
    return tied(contest.winner.utilities[when], contest.loser.utilities[when])


def _room(problem: Problem, made: Pass) -> str:
    """Spell out the room of a pass, such as ": 12 of weight and 10 of volume"."""
    if problem.m > _MOST_LISTED:
        return ""
    amounts = [
        amount_of(left, name) if left >= 0 else f"{amount_of(-left, name)} too much"
        for left, name in zip(made.room, problem.resources, strict=True)
    ]
    return f": {join(amounts)}"


def _in_numbers(contest: Contest, rows: tuple[RivalRow, ...], removes: bool) -> str:
    new, old = rows
    one, other = (" → ".join(dict.fromkeys(row.weights)) for row in rows)
    then, now = (
        f"{new.utilities[when]} for both (a tie: {TIE})"
        if _is_tie(contest, when)
        else f"{new.utilities[when]} against {old.utilities[when]}"
        for when in (0, 1)
    )
    side, result = ("below", ", so it comes out first") if removes else ("above", "")
    return (
        f"the new weights rank {new.name} (ω {one}) {side} {old.name} (ω {other}){result}: "
        f"G is {now}, where the old weights give {then}."
    )


def _in_words(contest: Contest, rows: tuple[RivalRow, ...], removes: bool, instead: bool) -> str:
    new, old = (row.name for row in rows)
    ratios = [now / was if was else math.inf for was, now in (r.weights for r in contest[1:])]
    one, other = ("stayed" if ratio == 1 else "rose" if ratio > 1 else "fell" for ratio in ratios)
    moves = f"The weight (ω) of {new} {one} and that of {old} {other}"
    if one == other != "stayed":
        further, less = (new, old) if (ratios[0] > ratios[1]) == (ratios[0] > 1) else (old, new)
        moves = f"The weight (ω) of {further} {one} by a larger share than that of {less}"
    if instead:
        result = f"{'comes out' if removes else 'goes in'} instead of"
    else:
        result = f"ranks {'below' if removes else 'above'}"
    return f"{moves}, so {new} {result} {old} in pass {contest.t}."


def _outcome(earlier: EpochPasses, later: EpochPasses, contest: Contest) -> str:
    """Say what followed, unless the winner was simply moved instead of the loser."""
    problem, (t, winner, loser) = later.problem, contest
    if not winner.fits:
        return f"{name_of(problem, winner.item)} does not fit, which as printed ends the epoch."
    if not loser.fits:
        name = name_of(problem, loser.item)
        return f"{name} does not fit, so as printed the old weights would end the epoch there."
    moves = [
        f"{name_of(problem, made.item)} {MOVES[made.action]} at pass {made.t}"
        for made in later.passes[t:]
        if made.item is not None and made.item in (winner.item, loser.item)
    ]
    if not moves:
        return ""
    said = f"Later, {join(moves)}."
    if (packing := divergence.packing_without(earlier, later, contest)) is None:
        return said
    gained, lost = sorted(packing - later.packed), sorted(later.packed - packing)
    more, fewer = join_names(problem, gained), join_names(problem, lost)
    would = f"pack {more} in place of {fewer}"
    if more == fewer:  # both are only counted
        would = f"swap {more} for others"
    if not (gained and lost):
        would = f"also pack {more}" if gained else f"leave out {fewer}"
    return f"{said} With the old weights in pass {t} alone, the epoch would {would}."


def move_in_words(problem: Problem, made: Pass | None) -> str:
    """Say what an epoch does in a pass, such as "packs Tent"."""
    if made is None or made.item is None:
        return "has finished"
    return f"{_VERBS[made.action]} {name_of(problem, made.item)}"
