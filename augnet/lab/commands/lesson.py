"""Commands that serve the lesson and the quiz: their screens, and the check of each task."""

from collections.abc import Callable
from itertools import combinations

from augnet.base.typed_data import Data, entry
from augnet.errors import InputError
from augnet.explain.quiz.selection import quiz_data
from augnet.explain.storyboard import Story
from augnet.lab.config import LabConfig
from augnet.lab.lesson import packing_by_hand
from augnet.lab.lesson.course import course_markdown
from augnet.lab.lesson.screens import RunScene, judge_drag, screen_of
from augnet.lab.lesson.source import Lesson, LessonStep
from augnet.lab.session.problem_table import problem_from_table
from augnet.lab.session.recipe import LabRun
from augnet.lab.session.session import Job, Session

_MOST_ITEMS_AHEAD = 6  # every subset of them gets a reply


def outline(job: Job) -> None:
    """Send the lesson's words, and the titles of its chapters and steps."""
    lesson = job.config.lesson
    chapters = [
        {"title": chapter.title, "steps": [step.title for step in chapter.steps]}
        for chapter in lesson.chapters
    ]
    job.send(key=lesson.fingerprint, words=lesson.words, chapters=chapters)


def screen(job: Job, chapter: int, step: int) -> None:
    """Send the screen of a step, with the recipe of each of its views."""
    found = _step(job.config.lesson, chapter, step)
    data = screen_of(job.config.lesson, chapter, step, _traces(job.run_of)).to_data()
    data["view"]["recipe"], data["solvedView"]["recipe"] = found.scene.recipe, found.then.recipe
    job.send(screen=data)


def check_drag(job: Job, chapter: int, step: int, recipe: Data) -> None:
    """Send whether the recipe that a student has dragged together solves a step."""
    found = _step(job.config.lesson, chapter, step)
    job.send(**judge_drag(found, job.run_of(recipe).whole_trace(), _traces(job.run_of)))


def quiz(job: Job, recipe: Data) -> None:
    """Send the quiz of a recipe. It begins with packing by hand."""
    run = job.run_of(recipe)
    # Of a long search, this holds only the first epoch.
    story = Story(run.record.signals(run.nearest_epoch(1)), prove=False)
    job.send(quiz=quiz_data(story, by_hand=True))


def pack(job: Job, recipe: Data, packed: list[int]) -> None:
    """Send how the items that are packed by hand stand against the capacities."""
    job.send(**packing_by_hand.attempt(problem_from_table(entry(recipe, "table", Data)), packed))


def reveal(job: Job, recipe: Data, packed: list[int]) -> None:
    """Send a packing by hand beside greedy's, the network's and the optimum."""
    unaided: Data = recipe | {"changes": []}
    plain = unaided | {"method": entry(recipe, "method", Data) | {"strategy": "none"}}
    greedy, network = job.run_of(plain).record, job.run_of(unaided).record
    job.send(**packing_by_hand.standings(packed, greedy, network, job.optimum(network.problem)))


def check_lesson(lesson: Lesson) -> str:
    """Run every step of a lesson, and return it as a course in Markdown.

    An `InputError` names the first step that does not agree with its run.
    """
    return course_markdown(lesson, _traces(Session(LabConfig(None, lesson=lesson)).run_of))


def opening_requests(lesson: Lesson) -> list[Data]:
    """List the requests that the page makes before the first step on which a weight is dragged.

    Their replies can be made ahead, so that the lesson can begin while Python starts.
    """
    requests: list[Data] = [{"do": "lesson"}]
    for number, step in enumerate(lesson.chapters[0].steps):
        requests.append({"do": "lesson-screen", "chapter": 0, "step": number})
        recipe, items = step.scene.recipe, range(step.scene.problem.n)
        wish = {"k": step.scene.at.k, "passes": True}
        requests.append({"do": "run", "recipe": recipe, "wish": wish})
        if step.task == "pack" and len(items) <= _MOST_ITEMS_AHEAD:
            subsets = (each for size in range(len(items) + 1) for each in combinations(items, size))
            requests += [{"do": "pack", "recipe": recipe, "packed": [*each]} for each in subsets]
        if step.task == "drag":
            break
    return [request for index, request in enumerate(requests) if request not in requests[:index]]


def _step(lesson: Lesson, chapter: int, step: int) -> LessonStep:
    if 0 <= chapter < len(lesson.chapters) and 0 <= step < len(lesson.chapters[chapter].steps):
        return lesson.chapters[chapter].steps[step]
    raise InputError("The lesson has no such step. Reload the page.")


def _traces(run_of: Callable[[Data], LabRun]) -> RunScene:
    return lambda scene: run_of(scene.recipe).whole_trace()


COMMANDS: Data = {"lesson": outline, "lesson-screen": screen, "lesson-drag": check_drag}
COMMANDS |= {"quiz": quiz, "pack": pack, "reveal": reveal}
