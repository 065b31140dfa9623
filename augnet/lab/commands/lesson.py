"""Commands that serve the lesson: its outline, each screen, and the check of a dragged weight."""

from functools import partial
from itertools import combinations

from augnet.errors import InputError
from augnet.explain.lesson.course import course_markdown
from augnet.explain.lesson.screens import judge_drag, screen_of
from augnet.explain.lesson.source import Lesson, LessonStep, Scene
from augnet.lab.config import LabConfig
from augnet.lab.session.changes import ManualChange, RunPosition
from augnet.lab.session.job import CommandJob
from augnet.lab.session.method_form import NUMBERS
from augnet.lab.session.problem_table import table_from_problem
from augnet.lab.session.session import Session
from augnet.lab.session.validation import Data, field
from augnet.network.events import WeightSet
from augnet.trace import Trace

_USUAL_METHOD = {"heuristic": "kmw", "strategy": "static", "reading": "tables"}
_USUAL_METHOD |= dict.fromkeys(NUMBERS, "")
_MOST_ITEMS_AHEAD = 6  # every subset of them gets a reply


def outline(session: Session, request: Data, job: CommandJob) -> None:
    """Send the lesson's words, and the titles of its chapters and steps."""
    lesson = session.config.lesson
    chapters = [
        {"title": chapter.title, "steps": [step.title for step in chapter.steps]}
        for chapter in lesson.chapters
    ]
    job.send(key=lesson.fingerprint, words=lesson.words, chapters=chapters)


def screen(session: Session, request: Data, job: CommandJob) -> None:
    """Send the screen of a "chapter" and a "step", with the recipe of each of its views."""
    lesson = session.config.lesson
    step, run = _requested_step(lesson, request), partial(_run_scene, session, job)
    data = screen_of(lesson, request["chapter"], request["step"], run).to_data()
    data["view"]["recipe"], data["solvedView"]["recipe"] = map(recipe_of, (step.scene, step.then))
    job.send(screen=data)


def check_drag(session: Session, request: Data, job: CommandJob) -> None:
    """Send whether the "recipe" that a student has dragged together solves a step."""
    step = _requested_step(session.config.lesson, request)
    trace = session.requested_run(request, job).trace
    job.send(**judge_drag(step, trace, _run_scene(session, job, step.then)))


def recipe_of(scene: Scene) -> Data:
    """Return the lab's recipe for the run of a scene."""
    changes = (ManualChange(RunPosition(1), WeightSet(*pair)) for pair in scene.weights.items())
    return {
        "table": table_from_problem(scene.problem),
        "method": _USUAL_METHOD | scene.method,
        "changes": [change.to_data() for change in changes],
    }


def check_lesson(lesson: Lesson) -> str:
    """Run every step of a lesson, and return it as a course in Markdown.

    An `InputError` names the first step that does not agree with its run.
    """
    session, job = Session(LabConfig(None, lesson=lesson)), CommandJob(lambda reply: None)
    return course_markdown(lesson, partial(_run_scene, session, job))


def opening_requests(lesson: Lesson) -> list[Data]:
    """List the requests that the page makes before the first step on which a weight is dragged.

    Their replies can be made ahead, so that the lesson can begin while Python starts.
    """
    requests: list[Data] = [{"do": "lesson"}]
    for number, step in enumerate(lesson.chapters[0].steps):
        requests.append({"do": "lesson-screen", "chapter": 0, "step": number})
        recipe, items = recipe_of(step.scene), range(step.scene.problem.n)
        requests.append(
            {"do": "run", "recipe": recipe, "wish": {"k": step.scene.at.k, "passes": True}}
        )
        if step.task == "pack" and len(items) <= _MOST_ITEMS_AHEAD:
            subsets = (each for size in range(len(items) + 1) for each in combinations(items, size))
            requests += [{"do": "pack", "recipe": recipe, "packed": [*each]} for each in subsets]
        if step.task == "drag":
            break
    return [request for index, request in enumerate(requests) if request not in requests[:index]]


def _requested_step(lesson: Lesson, request: Data) -> LessonStep:
    chapter, step = field(request, "chapter", int), field(request, "step", int)
    if 0 <= chapter < len(lesson.chapters) and 0 <= step < len(lesson.chapters[chapter].steps):
        return lesson.chapters[chapter].steps[step]
    raise InputError("The lesson has no such step. Reload the page.")


def _run_scene(session: Session, job: CommandJob, scene: Scene) -> Trace:
    return session.run_of(recipe_of(scene), job).trace


COMMANDS = {"lesson": outline, "lesson-screen": screen, "lesson-drag": check_drag}
