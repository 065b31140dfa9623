"""A sheet as two pages that print on A4 and on Letter. Its solution is the same, filled in."""

from collections.abc import Iterable
from functools import cache
from importlib.resources import files
from urllib.parse import quote

from augnet.base.number_format import exact
from augnet.classroom.problems.rounding_margin import WorkedEpoch, kept
from augnet.classroom.students import Student
from augnet.classroom.worksheet import tables
from augnet.classroom.worksheet.exercise import Exercise, shortened
from augnet.classroom.worksheet.markup import Html, formula, signed, tag
from augnet.classroom.worksheet.method import symbols
from augnet.explain.handouts import worksheet_text as words
from augnet.explain.labels.glossary import GLOSSARY
from augnet.heuristics import KMW, describe

_ROOMY_ROWS = 9  # with no more items and resource rows than this, there is room for larger cells


def document(title: str, bodies: Iterable[str]) -> str:
    """One file, which needs no other and runs no script."""
    head = Html(
        '<meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">'
    )
    head = tag("head", head, tag("title", title), tag("style", _style()))
    return "<!doctype html>\n" + tag("html", head, tag("body", map(Html, bodies)), lang="en") + "\n"


@cache
def _style() -> Html:
    return Html(files(__package__).joinpath("sheet.css").read_text(encoding="utf-8"))


def body(student: Student, sheet: Exercise, player: str | None = None) -> str:
    """A student's pages; with the file name of a `player`, those of the solution."""
    pages = _Pages(student, sheet, player)
    rows = sheet.problem.n + sheet.problem.m * len(tables.states(sheet))
    small = rows <= _ROOMY_ROWS and sheet.problem.n <= 6
    wordy = max(map(len, sheet.problem.items)) > 12 or max(map(len, sheet.problem.resources)) > 8
    kind = ("wordy" if small else "dense") if wordy else "roomy" * small
    return tag("article", pages.front(), pages.back(), kind=kind)


class _Pages:
    def __init__(self, student: Student, sheet: Exercise, player: str | None) -> None:
        self.student, self.sheet, self.player = student, sheet, player
        self.problem, self.info, self.solved = sheet.brief, sheet.method.info, bool(player)
        # A sheet has no use for the signal: it is the weight times the value.
        self.utility = "Gi = " + self.info.formula.replace("IFK{i}", "(ω{i} · c{i})")
        self.front_symbols = ["c", "A", "b", "ω", "G", *tables.states(sheet), "KV", "t", "k", "K"]
        self.front_symbols += symbols(self.utility)
        self.front_symbols += {self.info.name.upper()} & {"KMW", "ST"}

    def front(self) -> Html:
        before, after = words.steps(self.info)
        formulas = [self.utility, *[words.OVERLOAD] * ("CS" in self.front_symbols)]
        shown = [*map(formula, formulas)]
        if self.info == describe(KMW()):
            lead, numbers = words.example(self.problem, min(self.sheet.first.passes[0].utilities))
            shown.append(tag("span", tag("span", lead), formula(numbers), kind="example"))
        zeros = [f" {words.BY_ZERO}"] * (not self.problem.requirements.all())
        some_equal = len({*self.problem.values}) < self.problem.n
        equals = [f" {words.EQUAL_VALUES}"] * (some_equal and self.info.starts_full)
        rule = tag(
            "div",
            tag("h2", words.rule_title(self.info)),
            tag("p", before),
            tag("div", shown, kind="formulas"),
            tag("p", words.INDICES, zeros, " ", after, equals),
            tag("footer", words.provenance(self.info, self.sheet.method.is_static)),
        )
        table = tables.problem_table(shortened(self.sheet.problem, 28, 26))
        problem = tag("div", tag("h2", words.PROBLEM), table)
        return tag(
            "section",
            self._header(1),
            tag("p", words.introduction(self.sheet.digits)),
            tag("div", problem, rule, kind="beside"),
            self._epoch(1, self.sheet.first),
            _glossary(self.front_symbols),
        )

    def back(self) -> Html:
        return tag(
            "section",
            self._header(2),
            self._update(),
            self._epoch(2, self.sheet.second),
            self._question(),
        )

    def _header(self, number: int) -> Html:
        who = " · ".join(filter(None, (self.student.name, self.student.id)))
        line = [tag("span", words.NAME, tag("span"), kind="blank wide")]
        name = line * (self.student.is_anonymous and not self.solved) + [tag("bdi", who)]
        title = tag("h1", words.SOLVED_TITLE if self.solved else words.TITLE)
        return tag("header", title, name, tag("small", words.PAGE.format(number)))

    def _part(self, number: int, hint: str, *content: Html) -> Html:
        heading = tag("h2", tag("span", str(number), kind="number"), words.HEADINGS[number - 1])
        return tag("div", heading, [tag("p", hint)] * bool(hint), content, kind="part")

    def _blank(self, label: str | Html, answer: str, kind: str = "") -> Html:
        line = tag("span", answer * self.solved, kind="work")
        return tag("span", label, line, kind=f"blank {kind}".strip())

    def _epoch(self, k: int, epoch: WorkedEpoch) -> Html:
        packed = self._blank(
            words.PACKED, words.listing(self.problem, sorted(epoch.packed)), "wide"
        )
        return self._part(
            2 * k - 1,
            words.LEGEND if self.solved else words.table_hint(k, bool(self.info.term)),
            tables.epoch_table(self.sheet, epoch, self.solved),
            tag("p", packed, self._blank("KV =", exact(epoch.value)), kind="answers"),
        )

    def _update(self) -> Html:
        sheet, update = self.sheet, self.sheet.method.update
        used = symbols(update)
        used += ["UB"] * ("ε" in used)
        given = [f"α = {exact(sheet.alpha or 0)}"] * ("α" in used)
        given += [f"UB = {sheet.printed_bound}"] * ("UB" in used)
        line = [formula(f"ωi ← {update}"), *[tag("span", ",  ".join(given))] * bool(given)]
        if "ε" in used:
            line.append(self._blank(formula(f"{words.ERROR} ="), kept(sheet.error, sheet.digits)))
        return self._part(
            2,
            f"{words.update_hint(sheet.digits)} {words.CHOSEN_DRAWS}",
            tag("div", line, kind="formulas"),
            tables.update_table(sheet, self.solved),
            _glossary(symbol for symbol in used if symbol not in self.front_symbols),
        )

    def _question(self) -> Html:
        sheet, (t, *rivals) = self.sheet, self.sheet.parting
        found = sheet.change
        answers = [words.listing(self.problem, items) for items in (found.entered, found.left)]
        came, went, change = words.WHAT_CHANGED
        gain = signed("+" * (found.change > 0) + exact(found.change))
        utilities = [
            [kept(epoch.passes[t - 1].utilities[item], sheet.digits) for item in rivals]
            for epoch in (sheet.first, sheet.second)
        ]
        pair, removes = (rivals[0], rivals[1]), self.info.starts_full
        why = words.why(self.problem, pair, sheet.printed_weights, utilities, removes)
        end = tag("div", kind="lines")
        if self.player:
            link = tag("a", words.PLAYER, href=quote(self.player))
            standing = words.standing(sheet.second.value, sheet.optimum)
            end = tag("div", tag("p", why, kind="work"), tag("footer", standing, " ", link))
        moved = self._blank(came, answers[0], "wide"), self._blank(went, answers[1], "wide")
        return self._part(
            4,
            "",
            tag("p", moved, self._blank(change, gain), kind="answers"),
            tag("p", self._blank(words.WHICH_PASS, str(t), "short"), words.WHY, kind="answers"),
            end,
        )


def _glossary(keys: Iterable[str]) -> Html:
    terms = (GLOSSARY[key] for key in dict.fromkeys(keys))
    entries = (tag("p", tag("b", f"{term.label}."), " ", term.meaning) for term in terms)
    return tag("div", entries, kind="glossary")
