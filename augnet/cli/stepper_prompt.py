"""The stepper's commands. Each docstring is that command's help."""

import cmd
import inspect
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from augnet.cli.outputs import check_output
from augnet.cli.terminal import print_table, say_lines
from augnet.cli.terminal import say_wrapped as say
from augnet.errors import AugnetError, SettingsError, unknown
from augnet.explain.labels import titles
from augnet.explain.labels.glossary import GLOSSARY
from augnet.explain.steps.knapsack_node import UNRANKED
from augnet.lab.stepper.breakpoints import DECISIONS, SIGNALS
from augnet.lab.stepper.stepper import LEVELS, Stepper
from augnet.network.signals import item_name
from augnet.view.text import Line

_SHORT = {"n": "next", "c": "continue", "b": "back", "q": "quit", "exit": "quit", "h": "help"}


class Prompt(cmd.Cmd):
    """The prompt of `augnet step`. No mistake at it ends it or changes the run."""

    prompt = "(augnet) "

    def __init__(self, stepper: Stepper, source: str) -> None:
        super().__init__()
        self.stepper, self.source = stepper, source
        self.commands = [name[3:] for name in vars(Prompt) if name.startswith("do_")]

    def run(self) -> None:
        """Read commands until `quit` or the end of the input."""
        trace = self.stepper.trace
        say(f"{trace.problem.name}: {titles.size(trace)}; {titles.method(trace)}")
        say("Type next to begin, or help. An empty line repeats the last move.")
        while True:
            try:
                return self.cmdloop()
            except KeyboardInterrupt:
                say("\nPaused; the run is kept. Type where, or quit.")
            except UnicodeError:
                say("That line is not text in this console's encoding.")

    def onecmd(self, line: str) -> bool:
        if line == "EOF":
            say("")
            return True
        if not sys.stdin.isatty():
            say(line)
        line = line.strip() or self.lastcmd
        word, _, rest = line.partition(" ")
        word = _SHORT.get(word.lower(), word.lower().replace("?", "help"))
        try:
            if word in self.commands:
                self.lastcmd = line if word in ("next", "back", "continue") else ""
                return bool(getattr(self, f"do_{word}")(rest.strip()))
            if word:
                say(unknown("command", word, self.commands))
        except AugnetError as error:
            say(str(error))
        return False

    def completenames(self, text: str, *ignored: object) -> list[str]:
        return [name for name in sorted(self.commands) if name.startswith(text.lower())]

    def completedefault(self, *where: Any) -> list[str]:
        word, line, _, end = where
        command, _, typed = line[:end].lstrip().partition(" ")
        command = _SHORT.get(command.lower(), command.lower())
        typed = word if command == "compare" else typed.lstrip()
        start, choices = len(typed) - len(word), self._arguments(command)
        rests = [one[start:] for one in choices if one.casefold().startswith(typed.casefold())]
        # `set w` is to become `set weight`, not a list of every item.
        return sorted({"weight" if r.startswith("weight ") and not start else r for r in rests})

    complete_help = completedefault

    def do_next(self, rest: str) -> None:
        """next [node|signal|pass|epoch] [COUNT]: go on; by one signal phase if not told.
        A node is one function of one node.
        Python: stepper.next("pass", 2)"""
        self._report(self.stepper.next(*_move(rest)))

    def do_back(self, rest: str) -> None:
        """back [node|signal|pass|epoch] [COUNT]: go back. Nothing is lost by it.
        Python: stepper.back("pass")"""
        self._report(self.stepper.back(*_move(rest)))

    def do_where(self, rest: str) -> None:
        """where: show the latest event again.
        Python: stepper.where()"""
        self._report(self.stepper.where())

    def do_break(self, rest: str) -> None:
        """break improvement | T3 | OFKI=2: stop `continue` there. Alone, list the breakpoints.
        An improvement beats every earlier epoch. An item breaks when K moves it.
        Signals: IFI, OFI, IFT, OFTK, IFK, OFKT and OFKI; for one item, as in OFTK3=0.
        Learning: improved, reinforced, repeat, backtrack, alpha, stage2, restart and stop.
        Python: stepper.break_on("T3"), stepper.break_on("OFKI", 2)"""
        if rest:
            what, equals, value = rest.partition("=")
            self.stepper.break_on(what.strip(), _number(value.lstrip("= ")) if equals else None)
        say(f"Breakpoints: {', '.join(p.description for p in self.stepper.breakpoints) or 'none'}.")

    def do_clear(self, rest: str) -> None:
        """clear: remove all breakpoints.
        Python: stepper.breakpoints.clear()"""
        self.stepper.breakpoints.clear()
        self.do_break("")

    def do_continue(self, rest: str) -> None:
        """continue: run to the next breakpoint, or to the end. Ctrl-C pauses.
        Python: stepper.run()"""
        start = self.stepper.position
        if reached := self.stepper.run():
            say(f"Breakpoint: {reached.description}")
        self._report(self.stepper.recap(start))

    def do_show(self, rest: str) -> None:
        """show ranking | weights | I | K | T3: K's ranking, every ω, or a node's latest functions.
        Python: stepper.ranking(), stepper.weights(), stepper.show("T3")"""
        if rest.lower() == "ranking":
            self._show_ranking()
        elif rest.lower() == "weights":
            rows = [[r.name, r.weight, "yes" if r.packed else ""] for r in self.stepper.weights()]
            print_table(["item", GLOSSARY["ω"].label, "packed"], rows, left=3)
        elif lines := self.stepper.show(rest or "K"):
            say_lines(lines, at_prompt=True)
        else:
            say("That node has not run yet.")

    def do_compare(self, rest: str) -> None:
        """compare [K1 [K2]]: what an epoch changed, and why. By default the latest two.
        With one number, the latest epoch is set against that one.
        Python: stepper.compare(1, 4)"""
        words = rest.replace(",", " ").split()
        if len(words) > 2 or not all(word.isdecimal() and len(word) < 10 for word in words):
            raise SettingsError("compare takes the numbers of two epochs: compare 1 4")
        change = self.stepper.compare(*map(int, words))
        say(str(change))
        if rows := [[r.name, " → ".join(r.weights), " → ".join(r.utilities)] for r in change.rows]:
            print_table(["item", "ω", "G"], rows)

    def do_why(self, rest: str) -> None:
        """why T3 | 3 | NAME: why an item was, or was not, chosen at K's latest decision.
        Python: stepper.why("T3")"""
        say(str(self.stepper.why(rest)))

    def do_set(self, rest: str) -> None:
        """set weight T3 1.5 | set alpha 0.01: change the run from here on; the trace records it.
        After going back, this discards what had been recorded further on.
        Python: stepper.set_weight("T3", 1.5), stepper.set_alpha(0.01)"""
        match rest.replace("=", " ").split():
            case ["alpha" | "α", value]:
                self._report(self.stepper.set_alpha(_number(value)))
            case ["weight" | "w" | "ω", *item, value] | [*item, value] if item:
                self._report(self.stepper.set_weight(" ".join(item), _number(value)))
            case _:
                self.do_help("set")

    def do_save(self, rest: str) -> None:
        """save FILE.jsonl: save the trace, for augnet trace, animate, play or step.
        Python: stepper.save("run.jsonl")"""
        if not rest:
            raise SettingsError("Give a file name: save run.jsonl")
        path = Path(rest.strip("\"'")).expanduser()
        check_output(path, self.source, suffixes=(".jsonl",))
        self.stepper.save(path)
        say(f"Wrote {path}")

    def do_help(self, rest: str) -> None:
        """help [COMMAND]: list the commands, or explain one."""
        name = _SHORT.get(rest, rest)
        if name and name not in self.commands:
            raise SettingsError(unknown("command", name, self.commands))
        for command in [name] if name else self.commands:
            text = inspect.getdoc(getattr(self, f"do_{command}")) or ""
            say(text if name else text.partition("\n")[0])

    def do_quit(self, rest: str) -> bool:
        """quit: leave the stepper."""
        return True

    def _arguments(self, command: str) -> list[str]:
        """Return all that may follow a command."""
        names = self.stepper.trace.problem.items
        items = [*map(item_name, range(len(names))), *(" ".join(name.split()) for name in names)]
        return {
            "next": [*LEVELS],
            "back": [*LEVELS],
            "break": [*DECISIONS, *(f"{signal}=" for signal in SIGNALS), *items],
            "show": ["ranking", "weights", "I", "K", *items],
            "why": items,
            "set": ["alpha", *(f"weight {item}" for item in items)],
            "compare": [str(epoch.k) for epoch in self.stepper.trace.epochs],
            "help": self.commands,
        }.get(command, [])

    def _show_ranking(self) -> None:
        if (ranking := self.stepper.ranking()) is None:
            say(UNRANKED)
            return
        say(f"Pass {ranking.t}. {ranking.title}: {ranking.rule}.")
        rows = [[row.name, row.weight, row.number, row.remark] for row in ranking.rows]
        print_table(["item", "ω", ranking.symbol, ""], rows)
        if ranking.rest:
            say(ranking.rest)

    def _report(self, lines: Sequence[Line]) -> None:
        say_lines(lines, at_prompt=True)
        if self.stepper.at_end:
            say("The run is over. You can still go back, ask why, or save.")
        elif not self.stepper.position:
            say("This is the start.")


def _move(rest: str) -> tuple[str, int]:
    level, count = "signal", 1
    for word in rest.lower().split():
        if word.isdecimal() and len(word) < 10:
            count = int(word)
        else:
            level = next(
                (name for name in LEVELS if word in (name[0], name + "s", name + "es")), word
            )
    return level, count


def _number(text: str) -> float:
    try:
        return float(text)
    except ValueError:
        raise SettingsError(f'"{text}" is not a number.') from None
