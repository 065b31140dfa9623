"""Turn a lesson into screens and into a course in Markdown, with every fact taken from the run."""

import re
import textwrap
from collections.abc import Callable, Iterable, Iterator
from itertools import count

from augnet.base.number_format import exact, rounded
from augnet.base.typed_data import Data
from augnet.errors import InputError
from augnet.explain.explanation import Explanation, name_of
from augnet.explain.quiz.question import Question, anchor_at, bar, lettered, screen, view
from augnet.explain.steps.arithmetic import worked_sum
from augnet.lab.config import LabConfig
from augnet.lab.lesson.facts import fill_facts, read_fact
from augnet.lab.lesson.packing_by_hand import attempt
from augnet.lab.lesson.source import Lesson, LessonStep, Scene, located
from augnet.lab.session.recipe import LabRun
from augnet.lab.session.session import Session
from augnet.problem import Problem
from augnet.trace import Trace
from augnet.trace.passes import recorded_epoch

RunOf = Callable[[Data], LabRun]
# For each chart of values: the word that labels a bar, and the fact that it shows.
_BAR_FACTS = {
    "values": {"greedy": "value at epoch 1", "optimum": "optimum"},
    "bound": {"greedy": "value at epoch 1", "upper_bound": "bound"},
}
_WIDTH, _SEEDS = 100, "10"
_MOST_ROWS = 8  # a larger problem gets no table


def screen_of(lesson: Lesson, chapter: int, number: int, run_of: RunOf) -> Data:
    """Word one step. Chapters and steps count from 0.

    The text before the answer quotes the scene before it, and all else quotes the scene after it.
    """
    step = lesson.chapters[chapter].steps[number]
    with located(f"{lesson.name}, chapter {chapter + 1}, step {number + 1}"):
        before, after = (_trace(scene, step, run_of) for scene in (step.scene, step.then))
        if step.task == "drag":
            fill_facts(step.unsolved, before, step.scene.at)  # so that a fault shows at once
        return screen(
            step.title,
            fill_facts(step.text, before, step.scene.at),
            _view(step.scene, before),
            solvedView=_view(step.then, after),
            question=_question(step, before, after).to_data() if step.question else None,
            because=fill_facts(step.because, after, step.then.at),
            task=step.task,
            sweep=_sweep(step) if step.compare else None,
            bars=_bars(step, before, lesson.words),
            barsTitle=lesson.words.get(step.bars, step.bars),
            hasFigures=bool(step.figures),
            button=step.button,
        )


def judge_drag(step: LessonStep, trace: Trace, run_of: RunOf) -> Data:
    """Say what came of the student's weights, which must pack as much as the solution's."""
    solved = trace.epoch(1).value >= run_of(step.then.recipe).whole_trace().epoch(1).value
    sentence = fill_facts(step.because if solved else step.unsolved, trace, step.scene.at)
    return {"solved": solved, "sentence": sentence, "bars": _utility_bars(trace, 1)}


def _trace(scene: Scene, step: LessonStep, run_of: RunOf) -> Trace:
    """Return the scene's signals. Of a race, which is long, only the epochs that can be quoted."""
    run = run_of(scene.recipe)
    if not run.settings.attempts:
        return run.whole_trace()
    record, named = run.record, map(int, re.findall(r"epoch (\d+)", str(step)))
    wanted = 1, record.best_epoch, record.attempts, *(k - ago for k in named for ago in (0, 1))
    return record.signals(*(k for k in wanted if k and k in record))


def _sweep(step: LessonStep) -> Data:
    """Return the request for the step's comparison."""
    ((option, values),) = step.compare.items()
    texts = [x if isinstance(x, str) else f" {x}" for x in values]  # "3,0" would look like 3.0
    return {"recipe": step.scene.recipe, "vary": option, "values": texts, "seeds": _SEEDS}


def _view(scene: Scene, trace: Trace) -> Data:
    phase = scene.at.phase_in(trace)
    anchor = anchor_at(trace, phase, scene.at.kind)
    if scene.at.kind == "search":
        anchor["k"] = int(read_fact("best epoch", trace, scene.at))
    position = scene.at.label if "position" in scene.show else ""
    label = fill_facts(scene.label, trace, scene.at) or position
    names = trace.problem.items if scene.on_cards else ()
    notes = [fill_facts(scene.on_cards.replace("ITEM", name), trace, scene.at) for name in names]
    packed = trace.state_after(phase).packed.nonzero()[0].tolist() if "items" in scene.show else []
    packing = attempt(trace.problem, packed) if packed else None
    given = {"select": scene.select, "map": scene.map, "recipe": scene.recipe}
    return view(anchor, scene.show, label=label, notes=notes, packing=packing, **given)


def _question(step: LessonStep, before: Trace, after: Trace) -> Question:
    right = step.right or read_fact(step.answer, after, step.then.at)
    matches = [right in (label, label.partition(": ")[0]) for label in step.options]
    if not any(matches):
        raise InputError(f'The answer is "{right}", which is not among the options.')
    if sum(matches) > 1:
        raise InputError(f'The answer is "{right}", which more than one option gives.')
    answers = [
        (label, Explanation("", "", fill_facts(why.strip(), after, step.then.at)))
        for label, why in step.options.items()
    ]
    prompt = fill_facts(step.question, before, step.scene.at)
    phase = step.scene.at.phase_in(before)
    return Question(step.title, phase, prompt, lettered(answers), matches.index(True))


def _bars(step: LessonStep, trace: Trace, words: dict[str, str]) -> list[Data]:
    if step.bars == "utilities":
        return _utility_bars(trace, step.scene.at.k)
    facts = _BAR_FACTS.get(step.bars, {})
    read = {words[who]: float(read_fact(fact, trace, step.scene.at)) for who, fact in facts.items()}
    return [bar(label, value, exact(value)) for label, value in (step.figures or read).items()]


def _utility_bars(trace: Trace, k: int) -> list[Data]:
    """Show each G, as the product of greedy's G and the weight where that was set by hand."""
    problem, first = trace.problem, recorded_epoch(trace, k).passes[0]

    def row(item: int, utility: float) -> Data:
        text, weight = rounded(utility), first.weights[item]
        if weight not in (0, 1) and trace.epoch(k).by_hand:
            text = worked_sum(lambda show: f"{show(utility / weight)} · {show(weight)}", utility)
        return bar(name_of(problem, item), utility, text.replace("·", "×"), item == first.item)

    return [row(*each) for each in first.utilities.items()]


def check_lesson(lesson: Lesson) -> str:
    """Return a lesson as a course. An `InputError` names a step that disagrees with its run."""
    run = Session(LabConfig(None, lesson=lesson)).run_of
    notice = f"<!-- `augnet lesson` makes this page from {lesson.name}. Edit that file. -->"
    blocks = [notice, f"# {lesson.title}", lesson.introduction]
    predictions, tabled = count(1), set[Problem]()
    for chapter_index, chapter in enumerate(lesson.chapters):
        blocks.append(f"## {chapter_index + 1}. {chapter.title}")
        for index, step in enumerate(chapter.steps):
            shown, problem = screen_of(lesson, chapter_index, index, run), step.scene.problem
            blocks += [f"### {step.title}", shown["text"]]
            if problem not in tabled and problem.n <= _MOST_ROWS:
                tabled.add(problem)
                blocks.append(_table(problem))
            if notes := list(zip(problem.items, shown["view"]["notes"], strict=False)):
                blocks.append("; ".join(f"{name}: {note}" for name, note in notes) + ".")
            if step.bars == "utilities" or step.figures:
                bars = "; ".join(f"{row['label']} {row['text']}" for row in shown["bars"])
                blocks.append(f"{shown['barsTitle']}: {bars}.")
            blocks += [*_exercise(step, shown, predictions), step.on_paper]
    paragraphs = [paragraph for block in blocks if block for paragraph in block.split("\n\n")]
    return "\n\n".join(map(_wrapped, paragraphs)) + "\n"


def _exercise(step: LessonStep, shown: Data, numbers: Iterator[int]) -> list[str]:
    blocks = []
    if question := shown["question"]:
        reasons = {option["label"]: option["why"] for option in question["options"]}
        blocks = [f"**Predict {next(numbers)}.** {question['prompt']}", _bullets(reasons)]
        del reasons[answer := list(reasons)[question["right"]]]
        wrong = [f"*{label.rstrip('.')}?* {why}" for label, why in reasons.items() if why]
    elif step.task == "drag":
        items, wrong = step.then.problem.items, []
        answer = ", ".join(f"{items[item]} at {exact(w)}" for item, w in step.then.weights.items())
    else:
        return [shown["because"]]
    answer = f"**{answer.rstrip('.')}.** {shown['because']}"
    return [*blocks, "<details><summary>Answer</summary>", answer, _bullets(wrong), "</details>"]


def _bullets(lines: Iterable[str]) -> str:
    return "\n".join(f"- {line}" for line in lines)


def _table(problem: Problem) -> str:
    rows = [["item", "value", *problem.resources], ["---", *["--:"] * (problem.m + 1)]]
    cells = zip(problem.items, problem.values, *problem.requirements, strict=True)
    rows += [[name, *map(exact, numbers)] for name, *numbers in cells]
    rows.append(["*capacity*", "", *map(exact, problem.capacities)])
    return "\n".join(f"| {' | '.join(row)} |" for row in rows)


def _wrapped(paragraph: str) -> str:
    def wrap(line: str) -> str:
        indent = "  " if line.startswith("- ") else ""
        return textwrap.fill(
            line, _WIDTH, subsequent_indent=indent, break_long_words=False, break_on_hyphens=False
        )

    return "\n".join(line if line[:1] in "|!<" else wrap(line) for line in paragraph.splitlines())
