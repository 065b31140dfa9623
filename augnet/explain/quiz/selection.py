"""Choose the questions of a short quiz on a run, and lay them out as screens."""

import hashlib
from collections.abc import Callable, Collection, Iterator
from itertools import count
from random import Random

from augnet.base.number_format import exact
from augnet.base.typed_data import Data
from augnet.explain.explanation import Explanation
from augnet.explain.labels import titles
from augnet.explain.quiz import pass_questions
from augnet.explain.quiz.pass_questions import AskablePass, askable_passes
from augnet.explain.quiz.question import WORDS, Question, anchor_at, lettered, screen, view
from augnet.explain.steps.dispatch import explain
from augnet.explain.storyboard import Story
from augnet.learning import decisions
from augnet.trace.epochs import Epoch

_BY_HAND = "Click items to pack as much value as you can, within every capacity."
_SHOWN = ("weights", "symbols", "legend", "inspect")  # nothing that gives an answer away
_MOST_PASSES = 12  # of an epoch, that are looked at
_STEPS = {
    "update": (
        "ωi ← ωi + a step of size α",
        "An update moves the weights by a step that α scales.",
    ),
    "reinforce": (
        "ωi ← ωi + RF · (ωi − ωi before)",
        "To reinforce is to push the last change further, and only after a gain.",
    ),
    "backtrack": (
        "ω ← the best weights",
        "To backtrack is to return to the best weights, after BF epochs without a gain.",
    ),
    "raise α": ("α ← a larger α", "Raising α changes the size of later steps, and no weight."),
}


def quiz_data(
    story: Story, epochs: Collection[int] | None = None, *, by_hand: bool = False
) -> Data | None:
    """Return the quiz for the page, or None if there is nothing to ask.

    The questions are about those `epochs` only. With `by_hand`, which needs a live page, the
    student first packs the knapsack.
    """
    trace, questions = story.trace, quiz(story, epochs)
    screens = []
    if by_hand:
        cards = view({"kind": "start"}, ["items"])
        screens.append(screen("Beat the network", _BY_HAND, cards, task="compete"))
    for one in questions:
        shown = view(anchor_at(trace, one.phase, "signal"), _SHOWN)
        screens.append(screen(one.topic, "", shown, question=one.to_data()))
    if questions:
        result = view({"kind": "result"}, [*_SHOWN, "timeline", "optimum"])
        screens.append(screen("Your score", WORDS["practice"], result, task="score"))
    if not screens:
        return None
    name = f"{trace.problem.name}: {titles.method(trace)}"
    asked = repr([name, questions, trace.problem.values.tolist(), by_hand])
    key = hashlib.sha256(asked.encode()).hexdigest()[:16]
    names = {"name": name, "title": f"Quiz: {trace.problem.name}", "key": key}
    return names | {"words": WORDS | {"finish": "Close"}, "screens": screens}


def quiz(story: Story, epochs: Collection[int] | None = None) -> list[Question]:
    """Return up to six questions about those `epochs`. A run always gives the same ones."""
    known = [epoch for epoch in story.epochs if epochs is None or epoch.k in epochs]
    if not known:
        return []
    chance = Random(f"{story.trace.seed} {story.trace.problem.values.tolist()}")
    weighted = [epoch for epoch in known if set(epoch.weights) != {1}]
    learned = story.best if story.best in weighted else next(iter(weighted), known[0])
    early, late = ([*askable_passes(story.trace, e)][-_MOST_PASSES:] for e in (known[0], learned))
    change = story.change(learned)
    deciding = [one for one in late if change and one.state.t == change.deciding_pass]
    used: set[int] = set()

    def ask(
        make: Callable[[AskablePass, Random], Question | None], passes: list[AskablePass]
    ) -> Question | None:
        for one in sorted(passes, key=lambda one: one.phase in used):
            if (one.is_ratio or make is pass_questions.pick) and (question := make(one, chance)):
                used.add(one.phase)
                return question
        return None

    first = ask(pass_questions.pick, sorted(early, key=lambda one: not one.tempts))
    last = ask(pass_questions.pick, [one for one in deciding if one.phase not in used])
    steps = _learning_steps(story, known, chance)
    found = [
        first,
        last,
        ask(pass_questions.utility, late[1:] + late[:1]),
        ask(pass_questions.what_if, early),
        next(steps, None),
        ask(pass_questions.enough_weight, early[::-1]),
        None if last else next(steps, None),
    ]
    # In the run's order, or the screen behind one question would show the answer to another.
    return sorted(filter(None, found), key=lambda question: question.phase)


def _learning_steps(story: Story, epochs: list[Epoch], chance: Random) -> Iterator[Question]:
    """Yield one question for each kind of learning step that the run takes."""
    kinds = [decisions.Reinforced, decisions.Backtracked, decisions.WeightsUpdated]
    if chance.random() < 0.5:
        kinds[:2] = kinds[1::-1]
    for kind in kinds:
        if found := [e for e in epochs if story.before(e) and kind in map(type, e.decisions)]:
            yield _name_the_step(story, found[0], kind, chance)


def _name_the_step(story: Story, epoch: Epoch, kind: type, chance: Random) -> Question:
    trace, right = story.trace, titles.DECISIONS[kind]
    index = next(i for i in count(epoch.end_phase) if type(trace.phases[i]) is kind)
    said = explain(trace.phases[index], trace.state_after(index))
    best = max(e.value for e in story.epochs if e.run == epoch.run and e.k < epoch.k)
    facts = f"Epoch {epoch.k} packs {exact(epoch.value)}, and the best before it was {exact(best)}."
    wrong = {name: Explanation(formula, formula, why) for name, (formula, why) in _STEPS.items()}
    answers = list((wrong | {right: said}).items())
    chance.shuffle(answers)
    prompt = f"{facts} Learning then takes this step. What is it called?"
    asked = "Name the learning step", epoch.end_phase, prompt, lettered(answers)
    return Question(*asked, answers.index((right, said)), said.numbers)
