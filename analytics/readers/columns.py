"""Which column has which role, by its name and its content."""

import re
from collections.abc import Callable, Iterator
from itertools import islice

from analytics.errors import InputError
from analytics.readers.cells import Words
from analytics.readers.contents import Contents
from analytics.readers.states import holds_identifiers
from analytics.readers.table import Table, once_a_table
from analytics.readers.vocabulary import (
    COLUMN_NAMES,
    EVENT_TIME_COLUMNS,
    NOT_STATE_COLUMNS,
    STATE_WORDS,
    TELLING_WORDS,
    VAGUE_TAG_COLUMNS,
    plain,
    plain_column,
)
from analytics.wording import listed, quoted

Columns = dict[str, str]
"""Role to column name, for the roles that the file has."""
_TIME_OF_DAY = ("time", "timeofday", "starttime", "zeit", "uhrzeit", "heure", "hora")


@once_a_table
def find_columns(table: Table) -> Columns:
    return _Search(table).run()


@once_a_table
def find_trend_columns(table: Table) -> Columns:
    """With a tag and a value, the table is long; otherwise each other column is a signal."""
    return _Search(table).run_for_trends()


def notes_on_columns(table: Table, columns: Columns) -> Iterator[str]:
    """Where the content decided, against no name."""
    for role in ("tag", "identifier", "end", "value"):
        name = columns.get(role)
        is_named = role in table.options.columns or plain_column(name or "") in COLUMN_NAMES[role]
        if name and not is_named and name != columns.get("state"):
            yield (
                f"Column {quoted(name)} was taken as the {role}, judging by what it holds."
                f" If that is wrong, choose another (--column {role}=NAME)."
            )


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

    def __init__(self, table: Table) -> None:
        self.table, self.holds = table, Contents(table)
        self.columns = {role: self._exact(name) for role, name in table.options.columns.items()}

    def run(self) -> Columns:
        holds = self.holds
        self._give("end", self._named("end", holds.clock) or self._named("end", holds.ends))
        self._give("acknowledged", self._named("acknowledged", holds.times))
        self._find_times()
        if (end := self.columns.get("end")) and holds.clock(end) and not holds.dates(end):
            self._give("end_date", self._named("end_date"))
        self._give("tag", self._named_tag())
        self._give("value", self._named("value", holds.numbers))
        self._give(
            "priority",
            self._named("priority") or next(filter(holds.priorities, self._worded()), None),
        )
        self._give("area", self._named("area", self._is_area))
        for role in ("class", "description", "user"):
            self._give(role, self._named(role))
        for role in TELLING_WORDS:
            self._give(role, self._named_in_part(role))
        if end:
            self._give("state", self._first(lambda name: holds.states_beside_ends(name, end)))
        else:
            self._give("state", self._state_column())
        state = self.columns.get("state")
        if state and holds_identifiers(self.table.words(state).values):
            self._give("identifier", state)
        self._give("identifier", self._named("identifier", holds.repeats))
        self._by_content_alone()
        if state:  # words in a column of values are kept, once it is clear that they are no states
            self._give("value", self._named("value"))
        if self.columns.get("value"):
            self._give("unit", self._named("unit"))
        return {role: name for role, name in self.columns.items() if name}

    def _by_content_alone(self) -> None:
        holds, time, state = self.holds, self.columns.get("time"), self.columns.get("state")
        if time and not state:
            self._give("end", self._first(lambda name: holds.later_times(name, time)))
        elif time and state and not {"state", "end"} & self.table.options.columns.keys():
            self._find_closing_column(time, state)
        is_journal = self.columns.get("state") or self.columns.get("end")
        if is_journal or not self._first(holds.measurements):
            self._give("tag", self._likeliest_tag(or_any_word=bool(is_journal)))
        text = self.columns.get("description")
        if text and holds.repeats(text) and (is_journal or holds.statuses(text)):
            self._give("tag", text)
        if self.table.options.kind == "alarms":
            self._give("tag", next(filter(holds.statuses, self._worded()), None))
        if self.columns.get("tag"):
            self._give("identifier", next(filter(holds.identifiers, self._worded()), None))

    def _find_closing_column(self, time: str, state: str) -> None:
        """Some systems write a row as an alarm comes, and write it again with its end."""
        named = [name for name in (self.columns.get("acknowledged"),) if name]
        for name in [] if self.columns.get("end") else [*named, *self._worded()]:
            if self.holds.closes_rows(name, time, state):
                self.columns = {
                    r: own for r, own in self.columns.items() if own not in (name, state)
                }
                self.columns["end"] = name
                return

    def run_for_trends(self) -> Columns:
        self._find_times()
        self._give("tag", self._named("tag") or self._named_in_part("tag", self.holds.tags))
        numeric = list(islice(filter(self.holds.measurements, self._free()), 2))
        time = self.columns.get("time")
        if time and (len(numeric) == 1 or self._named("value")) and self.holds.interleaved(time):
            self._give("tag", self._likeliest_tag(or_any_word=False))
            if self.columns.get("tag") and not self.holds.numbers(self.columns["tag"]):
                self._give("value", self._named("value") or numeric[0])
        self._give("value", self._named("value") if self.columns.get("tag") else None)
        roles = ["time", "date", "milliseconds"]
        if self.columns.get("tag") and self.columns.get("value"):
            for role in ("quality", "unit"):
                self._give(role, self._named(role))
            roles += ["tag", "value", "quality", "unit"]
        elif "quality" in self.columns or (self._named("value") and len(self._free()) == 2):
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
        taken = set(self.columns.values())
        return [name for name in self.table.stored if name not in taken]

    def _worded(self) -> list[str]:
        """Of the free columns, those that can hold words or codes."""
        return [name for name in self._free() if not self.holds.fractions(name)]

    def _named(self, role: str, fits: Callable[[str], bool] = bool) -> str | None:
        names = COLUMN_NAMES[role]
        candidates = [column for column in self._free() if plain_column(column) in names]
        candidates.sort(key=lambda column: names.index(plain_column(column)))
        return next(filter(fits, candidates), None)

    def _named_in_part(self, role: str, fits: Callable[[str], bool] = bool) -> str | None:
        def tells(name: str) -> bool:
            words = map(plain, re.split(r"[\W_]+|(?<=[a-z])(?=[A-Z])", name))
            return any(word in TELLING_WORDS[role] for word in words)

        others = [other for other in TELLING_WORDS if role == "tag" and other != role]
        taken = [self._named_in_part(other) for other in others]  # such as "Tag description"
        return self._first(
            lambda name: tells(name) and name not in taken and self.holds.few(name) and fits(name)
        )

    def _first(self, fits: Callable[[str], bool]) -> str | None:
        return next(filter(fits, self._free()), None)

    def _named_tag(self) -> str | None:
        """A vague name over one word throughout loses to a column that is full of tags."""
        named = self._named("tag", self.holds.repeats) or self._named("tag")
        if named and plain_column(named) in VAGUE_TAG_COLUMNS and not self.holds.tags(named):
            rival = self._named_in_part("tag") or self._likeliest_tag(or_any_word=False)
            if rival and self.holds.distinct(rival) > 1 == self.holds.distinct(named):
                return rival
        return named

    def _likeliest_tag(self, or_any_word: bool) -> str | None:
        candidates = [name for name in self._worded() if self.holds.repeats(name)]
        likely = [name for name in candidates if self.holds.tags(name)]
        if not likely and or_any_word:
            likely = [name for name in candidates if self.holds.names(name)]
            likely = likely if len(likely) == 1 else []
        return max(likely, key=self.holds.distinct, default=None)

    def _is_area(self, column: str) -> bool:
        """Beside a value, a unit is that of the value."""
        return plain_column(column) != "unit" or not self.columns.get("value")

    def _find_times(self) -> None:
        if "time" not in self.columns:
            # A journal can repeat an alarm's start on each of its rows, beside the row's own time.
            own = [n for n in self._free() if plain_column(n) in EVENT_TIME_COLUMNS]
            self._give(
                "time",
                next(filter(self.holds.clock, [] if self.columns.get("end") else own), None)
                or self._named("time", self.holds.clock)
                or self._first(self.holds.clock_times)
                or self._beside_a_date()
                or self._named("time", self.holds.times)
                or self._named("time", self.holds.numbers)
                or self._named("time"),
            )
        time = self.columns.get("time")
        if time and self.holds.clock(time) and not self.holds.dates(time):
            self._give(
                "date",
                self._named("date") or self._first(self.holds.dates_only),
            )
        elif time and plain_column(time) in _TIME_OF_DAY and not self.holds.clock(time):
            self._give("date", self._named("date"))
        if time and (self.holds.clock(time) or self.columns.get("date")):
            self._give("milliseconds", self._named("milliseconds", self.holds.numbers))

    def _beside_a_date(self) -> str | None:
        """A time of day without colons, which must not be passed over for the date alone."""
        named = (name for name in self._free() if plain_column(name) in _TIME_OF_DAY)
        return next(named, None) if self._named("date") else None

    def _state_column(self) -> str | None:
        if "state" in self.columns:
            return None
        free = [name for name in self._worded() if plain_column(name) not in NOT_STATE_COLUMNS]
        samples = {name: Words.of(self.table.sample(name)).counts() for name in free}

        def share(column: str, *meanings: str) -> float:
            counts = samples[column]
            found = sum(n for word, n in counts.items() if STATE_WORDS.get(plain(word)) in meanings)
            return found / sum(counts.values())

        def has_both(column: str) -> bool:
            return share(column, "activation") > 0 and share(column, "return") > 0

        def is_shared(column: str) -> bool:
            few = len(samples[column]) <= 200 and self.holds.few(column)
            return few and holds_identifiers(self.table.words(column).values)

        known = sorted(free, key=lambda column: -share(column, "activation", "return"))
        # A digital tag's value is "ON" and "OFF" too, so the values come after any other column.
        values = [column for column in known if plain_column(column) in COLUMN_NAMES["value"]]
        known = [column for column in known if column not in values]
        # A column named like a state is one even if its words are new: they are then asked about.
        return (
            next((c for c in known if has_both(c) and share(c, "acknowledgement")), None)
            or self._named("state", has_both)
            or next((c for c in known if has_both(c) and share(c, "return") >= 0.05), None)
            or next((c for c in known if is_shared(c)), None)
            or next((c for c in known if share(c, "return") and share(c, "acknowledgement")), None)
            or next((c for c in known if plain(c) == "action" and share(c, "return")), None)
            or next((c for c in values if has_both(c) and share(c, "return") >= 0.05), None)
            or self._named("state", lambda column: any(samples[column]))
            or next((c for c in known if share(c, "return") >= 0.1), None)
            or next((c for c in known if share(c, "activation", "acknowledgement") > 0.5), None)
            or next((c for c in free if plain_column(c) in ("event", "eventtype")), None)
        )
