"""An account of every row: read equals used plus set aside."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from analytics.wording import counted, listed

_EXAMPLES = 5


@dataclass(frozen=True)
class SetAside:
    file: str
    reason: str
    rows: int
    first_rows: tuple[int, ...]
    """As a spreadsheet would number them."""

    def __str__(self) -> str:
        where = listed([str(row) for row in self.first_rows])
        more = ", …" if self.rows > len(self.first_rows) else ""
        rows = "row" if self.rows == 1 else "rows"
        count = counted(self.rows, "row")
        return f"{self.file}: {count} set aside: {self.reason} ({rows} {where}{more})."


@dataclass
class Account:
    """Filled while files are read."""

    rows_read: int = 0
    set_aside: list[SetAside] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)

    def put_aside(self, file: str, reason: str, row_numbers: Sequence[int]) -> None:
        if row_numbers:
            first_rows = tuple(sorted(row_numbers)[:_EXAMPLES])
            self.set_aside.append(SetAside(file, reason, len(row_numbers), first_rows))

    def note(self, *notes: str) -> None:
        self.notes.extend(note for note in notes if note not in self.notes)
