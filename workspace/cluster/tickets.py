"""A job on its way to a worker and back, as a folder in the workspace."""

import pickle
import shutil
from pathlib import Path
from typing import Self, cast

from workspace import storage
from workspace.jobs import Done, Failed, Order

JOBS = "shared-jobs"


class Ticket:
    def __init__(self, root: Path, ticket_id: str) -> None:
        if not storage.is_id(ticket_id):
            raise ValueError("not a ticket's id")
        self.id, self._folder = ticket_id, root / JOBS / ticket_id

    @classmethod
    def issue(cls, root: Path, order: Order) -> Self:
        ticket, pickled = cls(root, storage.new_id()), pickle.dumps(order, pickle.HIGHEST_PROTOCOL)
        ticket._folder.mkdir()
        (ticket._folder / "order").write_bytes(pickled)
        return ticket

    def claim(self) -> bool:
        """True for one caller only, however often the message is delivered.

        The server claims a ticket to take it back, and then knows that the job never ran.
        """
        try:
            (self._folder / "claimed").mkdir()
        except (FileExistsError, FileNotFoundError):
            return False
        return True

    def order(self) -> Order:
        return cast(Order, pickle.loads((self._folder / "order").read_bytes()))

    def answer(self, outcome: Done | Failed) -> None:
        pickled = pickle.dumps(outcome, pickle.HIGHEST_PROTOCOL)
        storage.write_bytes(self._folder / "outcome", pickled, durable=False)

    def outcome(self) -> Done | Failed | None:
        try:
            return cast(Done | Failed, pickle.loads((self._folder / "outcome").read_bytes()))
        except FileNotFoundError:
            return None

    def is_withdrawn(self) -> bool:
        return not (self._folder / "order").exists()

    def withdraw(self) -> None:
        """A worker that has the job stops it."""
        shutil.rmtree(self._folder, ignore_errors=True)
