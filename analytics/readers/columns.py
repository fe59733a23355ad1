"""Which column has which role, by its name and its content."""

from collections.abc import Callable

import pyarrow.compute as pc

from analytics.errors import InputError
from analytics.readers.options import ReadOptions
from analytics.readers.states import holds_identifiers
from analytics.readers.table import Table, Words
from analytics.readers.time_of_day import split_stamps
from analytics.readers.times import share_of_numbers, share_of_times
from analytics.readers.vocabulary import (
    COLUMN_NAMES,
    EVENT_TIME_COLUMNS,
    NOT_STATE_COLUMNS,
    PRIORITY_WORDS,
    STATE_WORDS,
    plain,
    plain_column,
)
from analytics.wording import listed, quoted

Columns = dict[str, str]
"""Role to column name, for the roles that the file has."""
_TIME_OF_DAY = ("time", "timeofday", "starttime", "zeit", "uhrzeit", "heure", "hora")


def find_columns(table: Table, options: ReadOptions) -> Columns:
    return _Search(table, options).run()


def find_trend_columns(table: Table, options: ReadOptions) -> Columns:
    """With a tag and a value, the table is long; otherwise each other column is a signal."""
    return _Search(table, options).run_for_trends()


def check_columns(table: Table, columns: Columns) -> None:
    for role, what in (("time", "the time of each alarm"), ("tag", "the alarm's tag")):
        if role not in columns:
            raise InputError(
                f"{table.file_name}: no column was recognised as {what}, so this may not be an"
                f" alarm log. If it is, choose the column (--column {role}=NAME). "
                + _on_offer(table)
            )


def _on_offer(table: Table) -> str:
    return f"The columns are {listed([quoted(name) for name in table.cells], 12)}."


class _Search:
    """Gives out the roles in turn. A column keeps the first role that it gets."""

    def __init__(self, table: Table, options: ReadOptions) -> None:
        self.table = table
        self.columns = {role: self._exact(name) for role, name in options.columns.items()}

    def run(self) -> Columns:
        self._give("end", self._named("end", self._has_clock) or self._named("end", self._is_end))
        self._give("acknowledged", self._named("acknowledged", self._has_times))
        self._find_times()
        if (end := self.columns.get("end")) and self._has_clock(end) and not self._has_dates(end):
            self._give("end_date", self._named("end_date"))
        self._give("tag", self._named("tag", self._repeats_itself) or self._named("tag"))
        self._give("value", self._named("value", self._has_numbers))
        self._give(
            "priority",
            self._named("priority") or next(filter(self._has_priorities, self._free()), None),
        )
        self._give("area", self._named("area", self._is_area))
        for role in ("class", "description"):
            self._give(role, self._named(role))
        if not self.columns.get("end"):
            self._give("state", self._state_column())
        state = self.columns.get("state")
        if state and holds_identifiers(self.table.words(state).values):
            self._give("identifier", state)
        self._give("identifier", self._named("identifier", self._repeats_itself))
        return {role: name for role, name in self.columns.items() if name}

    def run_for_trends(self) -> Columns:
        self._find_times()
        self._give("tag", self._named("tag"))
        self._give("value", self._named("value") if self.columns.get("tag") else None)
        roles = ["time", "date", "milliseconds"]
        if self.columns.get("tag") and self.columns.get("value"):
            for role in ("quality", "unit"):
                self._give(role, self._named(role))
            roles += ["tag", "value", "quality", "unit"]
        elif self._named("value") and len(self._free()) == 2:
            self._give("quality", self._named("quality", lambda name: plain(name) != "status"))
            roles += ["quality"]
        return {role: self.columns[role] for role in roles if self.columns.get(role)}

    def _exact(self, name: str) -> str:
        if not name or name in self.table.cells:
            return name
        for column in self.table.cells:
            if plain(column) == plain(name):
                return column
        raise InputError(
            f"{self.table.file_name} has no column {quoted(name)}. {_on_offer(self.table)}"
        )

    def _give(self, role: str, column: str | None) -> None:
        if column:
            self.columns.setdefault(role, column)

    def _free(self) -> list[str]:
        return [name for name in self.table.cells if name not in self.columns.values()]

    def _named(self, role: str, fits: Callable[[str], bool] = bool) -> str | None:
        names = COLUMN_NAMES[role]
        candidates = [column for column in self._free() if plain_column(column) in names]
        candidates.sort(key=lambda column: names.index(plain_column(column)))
        return next(filter(fits, candidates), None)

    def _has_times(self, column: str) -> bool:
        return share_of_times(self.table.sample(column)) > 0.5

    def _has_numbers(self, column: str) -> bool:
        return share_of_numbers(self.table.sample(column)) > 0.5

    def _has_clock(self, column: str) -> bool:
        return bool((split_stamps(self.table.sample(column))[0] >= 0).any())

    def _has_dates(self, column: str) -> bool:
        rests = split_stamps(self.table.sample(column))[1]
        return any(letter.isdigit() for rest in rests.values for letter in rest)

    def _repeats_itself(self, column: str) -> bool:
        """A number that counts the rows is no identifier, whatever its column is called."""
        return len(self.table) < 20 or len(self.table.words(column).values) < 0.9 * len(self.table)

    def _has_priorities(self, column: str) -> bool:
        """Words that no column of states or identifiers has, such as "medium"."""
        words = {plain(word) for word in Words.of(self.table.sample(column)).values} - {""}
        return words <= PRIORITY_WORDS.keys() and bool(words & {"medium", "critical", "urgent"})

    def _is_area(self, column: str) -> bool:
        """Beside a value, a unit is that of the value."""
        return plain_column(column) != "unit" or not self.columns.get("value")

    def _find_times(self) -> None:
        if "time" not in self.columns:
            # A journal can repeat an alarm's start on each of its rows, beside the row's own time.
            own = [n for n in self._free() if plain_column(n) in EVENT_TIME_COLUMNS]
            self._give(
                "time",
                next(filter(self._has_clock, [] if self.columns.get("end") else own), None)
                or self._named("time", self._has_clock)
                or next(filter(self._has_clock_times, self._free()), None)
                or self._beside_a_date()
                or self._named("time", self._has_times)
                or self._named("time", self._has_numbers)
                or self._named("time"),
            )
        time = self.columns.get("time")
        if time and self._has_clock(time) and not self._has_dates(time):
            self._give(
                "date",
                self._named("date") or next(filter(self._has_dates_only, self._free()), None),
            )
        elif time and plain_column(time) in _TIME_OF_DAY and not self._has_clock(time):
            self._give("date", self._named("date"))
        if time and (self._has_clock(time) or self.columns.get("date")):
            self._give("milliseconds", self._named("milliseconds", self._has_numbers))

    def _beside_a_date(self) -> str | None:
        """A time of day without colons, which must not be passed over for the date alone."""
        named = (name for name in self._free() if plain_column(name) in _TIME_OF_DAY)
        return next(named, None) if self._named("date") else None

    def _is_end(self, column: str) -> bool:
        """Not a flag under a name such as `cleared`."""
        sample = self.table.sample(column)
        is_flag = pc.all(pc.is_in(sample, pc.cast(["0", "1"], "string"))).as_py()
        return (self._has_times(column) or self._has_numbers(column)) and not is_flag

    def _has_clock_times(self, column: str) -> bool:
        is_length = plain_column(column) in ("duration", "dauer", "duree", "duracion")
        return not is_length and self._has_clock(column) and self._has_times(column)

    def _has_dates_only(self, column: str) -> bool:
        return self._has_times(column) and self._has_dates(column)

    def _state_column(self) -> str | None:
        if "state" in self.columns:
            return None
        free = [name for name in self._free() if plain_column(name) not in NOT_STATE_COLUMNS]
        samples = {name: Words.of(self.table.sample(name)).counts() for name in free}

        def share(column: str, *meanings: str) -> float:
            counts = samples[column]
            found = sum(n for word, n in counts.items() if STATE_WORDS.get(plain(word)) in meanings)
            return found / sum(counts.values())

        def has_both(column: str) -> bool:
            return share(column, "activation") > 0 and share(column, "return") > 0

        def is_shared(column: str) -> bool:
            few = len(samples[column]) <= 200
            return few and holds_identifiers(self.table.words(column).values)

        known = sorted(free, key=lambda column: -share(column, "activation", "return"))
        # A column named like a state is one even if its words are new: they are then asked about.
        return (
            next((c for c in known if has_both(c) and share(c, "acknowledgement")), None)
            or self._named("state", has_both)
            or next((c for c in known if has_both(c) and share(c, "return") >= 0.05), None)
            or next(filter(is_shared, free), None)
            or self._named("state", lambda column: any(samples[column]))
            or next((c for c in known if share(c, "return") >= 0.1), None)
            or next((c for c in known if share(c, "activation", "acknowledgement") > 0.5), None)
            or next((c for c in free if plain_column(c) in ("event", "eventtype")), None)
        )
