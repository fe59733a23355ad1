"""The server's side: hands a job to Celery, follows it, and notices what is lost."""

import logging
import threading
import time
from pathlib import Path

from workspace.cluster import broker
from workspace.cluster.broker import Broker, BrokerError
from workspace.cluster.site import Site
from workspace.cluster.tickets import Ticket
from workspace.jobs import CANCELLED, Done, Failed, Order, Watch, Working
from workspace.logs import logger

_ADVICE = "Try again in a minute, and tell your administrator if it stays so."
NO_WORKER = f"No worker is connected to the server. {_ADVICE}"
LOST = Failed(
    "Contact was lost with the worker that was doing this. If the job was to store something,"
    " reload the page to see whether it did. Otherwise try again."
)
_UNCLAIMED = Failed(f"No worker took this job. {_ADVICE}")
_MOST_OFFERS, _MOST_STARTS, _GLANCE_S = 6, 2, 0.2


class RemoteWorkers:
    mode = "celery"

    def __init__(self, root: Path, url: str) -> None:
        self._root, self._broker = root, Broker(url, Site.announce(root).prefix)
        self.count = 0
        self.problem: str | None = None
        self._closed = threading.Event()
        self._call_the_roll()
        self._caller = threading.Thread(target=self._keep_calling, daemon=True)
        self._caller.start()

    def run(self, order: Order, watch: Watch) -> Done | Failed:
        """A job that no worker took is offered again. One that started is only if it is cached."""
        starts = 0
        for _ in range(_MOST_OFFERS):
            outcome = self._offer(order, watch)
            starts += outcome is LOST
            if outcome is not _UNCLAIMED and outcome is not LOST:
                return outcome
            logger.warning("Job %s: no word from a worker", order.job.task.__name__)
            if outcome is LOST and not order.job.cached:
                return LOST
            self._call_the_roll()
            if self.problem or starts == _MOST_STARTS:
                return Failed(self.problem) if self.problem else LOST
            watch.report(Working(0, "Trying another worker"))
        return outcome

    def close(self) -> None:
        self._closed.set()
        self._caller.join()
        self._broker.close()

    def _offer(self, order: Order, watch: Watch) -> Done | Failed:
        ticket = Ticket.issue(self._root, order)
        try:
            try:
                self._broker.send(ticket.id)
            except BrokerError:
                if ticket.claim():
                    return _UNCLAIMED
            return self._follow(ticket, watch)
        finally:
            ticket.withdraw()

    def _follow(self, ticket: Ticket, watch: Watch) -> Done | Failed:
        """The outcome comes through the folder, so a short job outlasts the loss of Redis."""
        heard_at = time.monotonic()
        while not watch.is_over():
            try:
                news = self._broker.listen(ticket.id, _GLANCE_S)
            except BrokerError:
                news = None
                time.sleep(_GLANCE_S)
            if outcome := ticket.outcome():
                return outcome
            if news:
                heard_at = time.monotonic()
                watch.report(news)
            elif time.monotonic() - heard_at > broker.SILENCE_S:
                return _UNCLAIMED if ticket.claim() else LOST
        return CANCELLED

    def _keep_calling(self) -> None:
        while not self._closed.wait(broker.BEAT_S / 2):
            self._call_the_roll()

    def _call_the_roll(self) -> None:
        try:
            count = self._broker.count_workers()
            problem, news = None if count else NO_WORKER, f"Workers connected: {count}"
        except BrokerError as error:
            count, problem, news = (
                0,
                f"The server cannot hand out jobs: {error} {_ADVICE}",
                str(error),
            )
        if (count, problem) != (self.count, self.problem):
            logger.log(logging.WARNING if problem else logging.INFO, news)
        self.count, self.problem = count, problem
