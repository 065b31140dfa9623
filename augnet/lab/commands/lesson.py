"""Commands that serve the lesson and the quiz: their screens, and the check of each task."""

from augnet.base.typed_data import Data, entry
from augnet.errors import InputError
from augnet.explain.quiz.selection import quiz_data
from augnet.explain.storyboard import Story
from augnet.lab.lesson import packing_by_hand
from augnet.lab.lesson.screens import judge_drag, screen_of
from augnet.lab.lesson.source import Lesson, LessonStep, load_lesson
from augnet.lab.session.problem_table import problem_from_table
from augnet.lab.session.session import Job

# Progress is stored under this, by chapter and step. So the built-in lesson grows only at its end.
_BUILT_IN_KEY = "f87fde2eb0914fa5"


def outline(job: Job) -> None:
    """Send the lesson's words, and the titles of its chapters and steps."""
    lesson = job.config.lesson
    chapters = [
        {"title": chapter.title, "steps": [step.title for step in chapter.steps]}
        for chapter in lesson.chapters
    ]
    key = _BUILT_IN_KEY if lesson.source == load_lesson().source else lesson.fingerprint
    job.send(key=key, words=lesson.words, chapters=chapters)


def screen(job: Job, chapter: int, step: int) -> None:
    """Send the screen of a step, with the recipe of each of its views."""
    _step(job.config.lesson, chapter, step)  # refuses one that is not there
    job.send(screen=screen_of(job.config.lesson, chapter, step, job.run_of))


def check_drag(job: Job, chapter: int, step: int, recipe: Data) -> None:
    """Send whether the recipe that a student has dragged together solves a step."""
    found = _step(job.config.lesson, chapter, step)
    job.send(**judge_drag(found, job.run_of(recipe).whole_trace(), job.run_of))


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


def _step(lesson: Lesson, chapter: int, step: int) -> LessonStep:
    if 0 <= chapter < len(lesson.chapters) and 0 <= step < len(lesson.chapters[chapter].steps):
        return lesson.chapters[chapter].steps[step]
    raise InputError("The lesson has no such step. Reload the page.")


COMMANDS: Data = {"lesson": outline, "lesson-screen": screen, "lesson-drag": check_drag}
COMMANDS |= {"quiz": quiz, "pack": pack, "reveal": reveal}
