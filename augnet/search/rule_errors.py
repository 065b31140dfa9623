"""Turn an error in a user's learning rule into one that says where in the run it happened."""

from collections.abc import Callable
from dataclasses import fields, is_dataclass
from functools import wraps
from inspect import signature
from typing import Any, TypeVar, cast

from augnet.base.arrays import Flags
from augnet.base.user_errors import describe_error, is_augnet_code
from augnet.errors import AugnetError, SettingsError

GuardedMethod = TypeVar("GuardedMethod", bound=Callable[..., Any])


def guarded(method: GuardedMethod) -> GuardedMethod:
    """Decorate a run's `start` or `learn`. The user's own error stays as the `__cause__`."""

    @wraps(method)
    def call(run: Any, *arguments: Any) -> Any:
        try:
            return method(run, *arguments)
        except (AugnetError, MemoryError):
            raise
        except Exception as error:
            if is_augnet_code(type(run.rule)):
                raise
            epoch = run.log.first_epoch + run.attempts - 1
            when = f"in learn, after epoch {epoch}" if run.attempts else "in start"
            message = f"Your rule {type(run.rule).__name__} failed {when}: {describe_error(error)}."
            cause = _likely_cause(error, run.rule, arguments[0].packed if arguments else None)
            raise SettingsError(f"{message} {cause}".strip()) from error

    return cast(GuardedMethod, call)


def _likely_cause(error: Exception, rule: Any, packed: Flags | None) -> str:
    if isinstance(error, AttributeError) and error.obj is rule:
        return f"Each run gets a fresh copy of the rule: set self.{error.name} in start."
    if isinstance(error, AttributeError) and is_dataclass(error.obj):
        return f"It has {', '.join(field.name for field in fields(error.obj) if field.repr)}."
    if isinstance(error, TypeError) and not all(map(_takes_one_argument, (rule.start, rule.learn))):
        return "It is called as start(self, context) and learn(self, outcome)."
    if isinstance(error, IndexError):
        return "Items count from 0."
    if isinstance(error, ValueError) and packed is not None and (packed.all() or not packed.any()):
        return "An epoch may pack nothing, or everything."
    return ""


def _takes_one_argument(method: Callable[..., Any]) -> bool:
    try:
        signature(method).bind(None)
    except (TypeError, ValueError):
        return False
    return True
