"""Execute each command in a thread of its own, so that a newer one can cancel an older one.

The server and the notebook widget use this. The one-file lab has no threads, and calls
`Session.execute` itself.
"""

import threading

from augnet.lab.session.session import Job, Reply, Session


class CommandThreads:
    """The commands at work for every page of one lab.

    A request may carry a number under "id". It cancels its page's command of the same name unless
    that has a higher number, and `stop` cancels all of the page's commands.
    """

    def __init__(self, session: Session) -> None:
        self._session, self._lock = session, threading.Lock()
        self.pages: dict[str, dict[str, Job]] = {}  # each page's latest job of each name

    def submit(self, page: str, request: object, reply: Reply) -> Job:
        """Begin a command for a page, and return its job at once."""
        request = request if isinstance(request, dict) else {}
        name, number = str(request.get("do")), request.get("id")
        job = Job(self._session, reply, number if isinstance(number, int) else 0)
        with self._lock:
            jobs = self.pages.setdefault(page, {})
            # Requests may overtake one another on their way, so their numbers say which is newer.
            for other_name, other in jobs.items():
                if name in (other_name, "stop") and other.number <= job.number:
                    other.is_cancelled = True
            if name in jobs and jobs[name].number > job.number:
                job.is_cancelled = True
            elif name in self._session.commands:
                jobs[name] = job
        threading.Thread(target=job.execute, args=[request], daemon=True).start()
        return job

    def close(self, *pages: str) -> None:
        """Cancel the work of these pages, or of all if none is named."""
        with self._lock:
            for page in pages or list(self.pages):
                for job in self.pages.pop(page, {}).values():
                    job.is_cancelled = True
