"""Turn an error in a user's learning rule into one that says where in the run it happened."""

from collections.abc import Callable
from functools import wraps
from typing import Any, TypeVar, cast

from augnet.base.user_errors import describe_error, is_augnet_code
from augnet.errors import AugnetError, SettingsError

Method = TypeVar("Method", bound=Callable[..., Any])


def guarded(method: Method) -> Method:
    """For a run's `start` and `learn`. The user's own error stays as the `__cause__`."""

    @wraps(method)
    def call(run: Any, *arguments: Any) -> Any:
        try:
            return method(run, *arguments)
        except (AugnetError, MemoryError):
            raise
        except Exception as error:
            if is_augnet_code(type(run.rule)):
                raise
            epoch = run.first_epoch + run.attempts - 1
            when = f"in learn, after epoch {epoch}" if run.attempts else "in start"
            message = f"Your rule {type(run.rule).__name__} failed {when}: {describe_error(error)}."
            raise SettingsError(f"{message} {_likely_cause(error, run.rule)}".strip()) from error

    return cast(Method, call)


def _likely_cause(error: Exception, rule: object) -> str:
    if isinstance(error, AttributeError) and error.obj is rule:
        return f"Each run gets a fresh copy of the rule: set self.{error.name} in start."
    if isinstance(error, AttributeError) and (
        fields := getattr(error.obj, "__dataclass_fields__", None)
    ):
        return f"It has {', '.join(fields)}."
    if isinstance(error, TypeError) and "positional argument" in str(error):
        return "It is called as start(self, context) and learn(self, outcome)."
    if isinstance(error, IndexError):
        return "Items count from 0."
    if isinstance(error, ValueError) and "empty" in str(error):
        return "An epoch may pack nothing, or everything."
    return ""
