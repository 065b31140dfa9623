"""A worksheet as two pages that print on A4 and on Letter. Its solution is the same, filled in."""

from collections.abc import Iterable
from importlib.resources import files
from urllib.parse import quote

from augnet.base.number_format import exact
from augnet.classroom.students import Student
from augnet.classroom.worksheet import instructions, tables
from augnet.classroom.worksheet.exercise import Exercise
from augnet.classroom.worksheet.markup import Html, formula, signed, tag
from augnet.classroom.worksheet.solution import Solution
from augnet.explain.handouts import worksheet_text as words
from augnet.problem import Problem
from augnet.trace.passes import EpochPasses
from augnet.view.short_names import cut, distinct

_ROOMY_ROWS = 9  # with no more items and resource rows than this, there is room for larger cells


def document(title: str, bodies: Iterable[str]) -> str:
    """Return one HTML file, which needs no other and runs no script."""
    meta = Html(
        '<meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">'
    )
    style = Html(files(__package__).joinpath("sheet.css").read_text(encoding="utf-8"))
    head = tag("head", meta, tag("title", title), tag("style", style))
    return "<!doctype html>\n" + tag("html", head, tag("body", map(Html, bodies)), lang="en") + "\n"


def blank_sheet(student: Student, exercise: Exercise) -> Html:
    """Return the two pages that a student fills in."""
    return _Pages(student, exercise, None, "").both()


def solved_sheet(student: Student, solution: Solution, player: str) -> Html:
    """Return the same pages filled in, with a link to the file `player`."""
    return _Pages(student, solution.exercise, solution, player).both()


def why_it_changed(solution: Solution, problem: Problem) -> str:
    """Return the answer to question 4's "Why?", with the names that `problem` has."""
    second, (t, old, new) = solution.exercise.second, solution.exercise.divergence
    weights = solution.weights[old].text, solution.weights[new].text
    utilities = [[solution.utility(k, t, item).text for item in (old, new)] for k in (1, 2)]
    return words.why(problem, second, t, (old, new), weights, utilities)


class _Pages:
    def __init__(
        self, student: Student, exercise: Exercise, solution: Solution | None, player: str
    ) -> None:
        self.student, self.exercise, self.solution, self.player = (
            student,
            exercise,
            solution,
            player,
        )
        self.method = exercise.method
        self.problem = _with_short_names(exercise.problem, 16, 10)  # to leave room for the working

    def both(self) -> Html:
        return tag("article", self._front(), self._back(), kind=self._density())

    def _density(self) -> str:
        """Return the CSS class that makes the sheet fill two pages and no more."""
        problem = self.exercise.problem
        rows = problem.n + problem.m * len(self.method.state_symbols)
        is_small = rows <= _ROOMY_ROWS and problem.n <= 6
        if max(map(len, problem.items)) > 12 or max(map(len, problem.resources)) > 8:
            return "wordy" if is_small else "dense"
        return "roomy" if is_small else ""

    def _front(self) -> Html:
        table = tables.problem_table(_with_short_names(self.exercise.problem, 28, 26))
        problem = tag("div", tag("h2", words.PROBLEM), table)
        title = tag("h2", words.rule_title(self.method.info))
        rule = tag("div", title, instructions.pass_rule(self.exercise, self.problem))
        return tag(
            "section",
            self._header(1),
            instructions.introduction(self.exercise),
            tag("div", problem, rule, kind="beside"),
            self._epoch(1, self.exercise.first, words.FILL_IN),
            instructions.pass_glossary(self.method),
        )

    def _back(self) -> Html:
        second = self._epoch(3, self.exercise.second, words.shortcut(self.method.info))
        return tag("section", self._header(2), self._update(), second, self._what_changed())

    def _header(self, number: int) -> Html:
        title = tag("h1", words.SOLVED_TITLE if self.solution else words.TITLE)
        line = None
        if self.student.is_anonymous and not self.solution:
            line = tag("span", words.NAME, tag("span"), kind="blank wide")
        who = tag("bdi", " · ".join(filter(None, (self.student.name, self.student.id))))
        return tag("header", title, line, who, tag("small", words.PAGE.format(number)))

    def _question(self, number: int, hint: str, *content: Html) -> Html:
        heading = tag("h2", tag("span", str(number), kind="number"), words.HEADINGS[number - 1])
        return tag("div", heading, tag("p", hint) if hint else None, content, kind="part")

    def _blank(self, label: str, answer: str, kind: str = "") -> Html:
        line = tag("span", answer if self.solution else None, kind="work")
        return tag("span", label, line, kind=f"blank {kind}".strip())

    def _epoch(self, number: int, epoch: EpochPasses, hint: str) -> Html:
        packed = self._blank(words.PACKED, words.listing(self.problem, epoch.packed), "wide")
        return self._question(
            number,
            words.LEGEND if self.solution else hint,
            tables.epoch_table(self.exercise, self.problem, epoch, self.solution),
            tag("p", packed, self._blank("KV =", exact(epoch.value)), kind="answers"),
        )

    def _update(self) -> Html:
        exercise, solution = self.exercise, self.solution
        formulas = instructions.update_rule(exercise)
        if "ε" in self.method.update_symbols:
            error = solution.error.text if solution else ""
            formulas.append(self._blank(formula(f"{words.ERROR} ="), error))
        return self._question(
            2,
            words.update_hint(exercise.digits),
            tag("div", formulas, kind="formulas"),
            tables.update_table(exercise, self.problem, tables.update_work(exercise, solution)),
            instructions.update_glossary(self.method),
        )

    def _what_changed(self) -> Html:
        exercise, change = self.exercise, self.exercise.change
        gain = f"+{exact(change.change)}" if change.change > 0 else signed(exact(change.change))
        blanks = (
            self._blank(words.CAME_IN, words.listing(self.problem, change.entered), "wide"),
            self._blank(words.DROPPED_OUT, words.listing(self.problem, change.left), "wide"),
            self._blank(words.GAIN, gain),
        )
        which_pass = self._blank(words.WHICH_PASS, str(exercise.divergence.t), "short")
        end = tag("div", kind="lines")
        if self.solution:
            why = tag("p", why_it_changed(self.solution, self.problem), kind="work")
            link = tag("a", words.PLAYER, href=quote(self.player))
            standing = words.standing(exercise.second.value, exercise.optimum)
            end = tag("div", why, tag("footer", standing, " ", link, " ", words.PLAYER_NOTE))
        return self._question(
            4,
            "",
            tag("p", blanks, kind="answers"),
            tag("p", which_pass, kind="answers"),
            tag("p", words.WHY),
            end,
        )


def _with_short_names(problem: Problem, item_letters: int, resource_letters: int) -> Problem:
    """Return the same problem with long names cut, and still different."""
    return Problem(
        problem.values,
        problem.requirements,
        problem.capacities,
        items=distinct(problem.items, lambda name: cut(name, item_letters)),
        resources=distinct(problem.resources, lambda name: cut(name, resource_letters)),
    )
