"""Commands that concern the connection itself: the first greeting, ping and stop."""

from augnet.lab.session.job import CommandJob
from augnet.lab.session.session import Session
from augnet.lab.session.validation import Data


def hello(session: Session, request: Data, job: CommandJob) -> None:
    """Send the page's initial state."""
    job.send(**session.config.greeting())


def acknowledge(session: Session, request: Data, job: CommandJob) -> None:
    """Do nothing: `ping` only needs an answer, and `CommandThreads` has acted on `stop`."""


COMMANDS = {"hello": hello, "ping": acknowledge, "stop": acknowledge}
