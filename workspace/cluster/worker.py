"""The worker's side: takes jobs from Celery and runs them, one at a time, in a job process."""

import signal
import threading
import time
from contextlib import suppress
from pathlib import Path

from celery.worker import state as celery_state

from analytics.errors import InputError
from workspace import storage
from workspace.cluster import broker
from workspace.cluster.broker import Broker, BrokerError
from workspace.cluster.site import Site
from workspace.cluster.tickets import Ticket
from workspace.folder import is_workspace
from workspace.job_process import JobProcess, WarmUp
from workspace.jobs import CANCELLED, Failed, Working, explain
from workspace.logs import logger
from workspace.results import code_version

_TELL_EVERY_S = 0.1


def work(root: Path, url: str, warm_up: WarmUp) -> None:
    """Until Ctrl+C or SIGTERM, which let the present job finish."""
    if not root.is_dir():
        raise InputError(f"There is no folder {root}. Give the server's workspace, as it is here.")
    if not (is_workspace(root) and Site.read(root)):
        logger.info("Waiting for a server to start with --redis on %s", root)
    while not (site := Site.read(root)):
        time.sleep(broker.BEAT_S)
    _check_code(site)
    _Worker(root, site, Broker(url, site.prefix)).work(warm_up)


def _check_code(site: Site) -> None:
    if site.code != code_version():
        raise InputError(
            f"This worker has other code ({code_version()[:8]}) than the server ({site.code[:8]})."
            " Give both the same Alarmwise, requirements and Python, and start the server first."
        )


class _Taken:
    """The job in hand. The beat passes its progress on, so a slow Redis never holds it up."""

    def __init__(self, ticket: Ticket, wake: threading.Event) -> None:
        self.ticket, self.state, self._wake = ticket, Working(0, "Starting"), wake

    def report(self, state: Working) -> None:
        self.state = state
        self._wake.set()

    def is_over(self) -> bool:
        return self.ticket.is_withdrawn()


class _Worker:
    def __init__(self, root: Path, site: Site, link: Broker) -> None:
        self._root, self._site, self._broker, self._id = root, site, link, storage.new_id()
        self._taken: _Taken | None = None
        self._wake, self._done = threading.Event(), threading.Event()
        self._refusal: InputError | None = None

    def work(self, warm_up: WarmUp) -> None:
        self._broker.count_workers()  # a wrong address or password ends it here
        self._process = JobProcess(self._root, True, warm_up)
        for number in (signal.SIGINT, signal.SIGTERM):
            signal.signal(number, _stop)
        beat = threading.Thread(target=self._beat, daemon=True)
        beat.start()
        logger.info("The worker is ready for jobs from %s (Ctrl+C stops it)", self._root)
        try:
            self._broker.consume(self._take)
        finally:
            self._done.set()
            self._wake.set()
            beat.join()
            self._process.end()
            with suppress(BrokerError):
                self._broker.sign_out(self._id)
        if self._refusal:
            raise self._refusal

    def _take(self, ticket_id: object) -> None:
        if not storage.is_id(ticket_id):
            logger.warning("A message that names no job was ignored")
            return
        ticket, started = Ticket(self._root, str(ticket_id)), time.monotonic()
        if not ticket.claim():
            return
        self._taken = taken = _Taken(ticket, self._wake)
        self._wake.set()
        try:
            order = ticket.order()
            outcome = self._process.run(order, taken)
            word = "stopped" if outcome is CANCELLED else type(outcome).__name__.lower()
            name, seconds = order.job.task.__name__, time.monotonic() - started
            logger.info("Job %s %s after %.1f s", name, word, seconds)
            if outcome is not CANCELLED:
                ticket.answer(outcome)
        except Exception as error:
            with suppress(OSError):  # withdrawn meanwhile
                ticket.answer(Failed(explain(error)))
        finally:
            self._taken = None
        with suppress(BrokerError):
            self._broker.tell(ticket.id, taken.state)  # wakes the server

    def _beat(self) -> None:
        problem = None
        while not self._done.wait(_TELL_EVERY_S):
            self._wake.clear()
            self._check_site()
            try:
                self._broker.sign_in(self._id)
                if taken := self._taken:
                    self._broker.tell(taken.ticket.id, taken.state)
                if problem:
                    logger.info("Redis answers again")
                problem = None
            except BrokerError as error:
                if problem != str(error):
                    logger.warning("%s The worker keeps trying.", error)
                problem = str(error)
            self._wake.wait(broker.BEAT_S)

    def _check_site(self) -> None:
        try:
            if (site := Site.read(self._root)) and site != self._site:
                _check_code(site)
                raise InputError("The workspace now belongs to another server. Start this again.")
        except InputError as refusal:
            self._refusal = refusal
            _stop()
        except OSError:
            pass  # the share is away for the moment


def _stop(*_: object) -> None:
    celery_state.should_stop = 0  # the exit code; Celery looks between jobs
