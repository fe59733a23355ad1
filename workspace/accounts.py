"""The accounts of a site server, in a file of their own that only the server's user can read."""

import re
import secrets
import sqlite3
from collections.abc import Collection, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from enum import IntEnum
from functools import cache
from pathlib import Path

from argon2 import PasswordHasher
from argon2.exceptions import InvalidHashError, VerificationError

from analytics.errors import InputError
from workspace import storage, turns
from workspace.sqlite_files import SqliteFile

SHORTEST_PASSWORD, _LONGEST_PASSWORD = 12, 1000
_NAME = re.compile(r"[A-Za-z0-9][A-Za-z0-9._@-]{0,63}")
_SCHEMA = (
    """CREATE TABLE IF NOT EXISTS accounts (
        name TEXT PRIMARY KEY COLLATE NOCASE, role TEXT NOT NULL, password_hash TEXT NOT NULL
    )""",
    # An account with no row here sees every plant.
    """CREATE TABLE IF NOT EXISTS visible_plants (
        name TEXT PRIMARY KEY COLLATE NOCASE, plants TEXT NOT NULL  -- ids, with spaces between
    )""",
)
_LAST_RESORT = (
    "With no backup, move this file out of the folder, and add the accounts again before you start"
    " the server."
)
_SELECT = (
    "SELECT name, role, password_hash, plants FROM accounts LEFT JOIN visible_plants USING (name)"
)
_hasher = PasswordHasher()


class Role(IntEnum):
    """Each may do all that those before it may."""

    VIEWER = 1
    ENGINEER = 2
    ADMINISTRATOR = 3

    @property
    def word(self) -> str:
        return self.name.lower()

    @classmethod
    def of(cls, word: str) -> "Role":
        if word.upper() not in cls.__members__:
            raise InputError("A role is viewer, engineer or administrator.")
        return cls[word.upper()]


@dataclass(frozen=True)
class Account:
    name: str
    role: Role
    password_hash: str = field(repr=False)
    """Salted anew with every password, so a session that remembers it ends with any change."""
    chosen_plants: frozenset[str] | None = None
    """The ids of the plants that were opened to it. None stands for all, future ones too."""

    @property
    def plants(self) -> frozenset[str] | None:
        """Those that it sees. An administrator sees all."""
        return None if self.role is Role.ADMINISTRATOR else self.chosen_plants


class Accounts:
    """The file is made with the first account, so a laptop's workspace has none."""

    def __init__(self, root: Path) -> None:
        self._path, self._is_prepared = root / "accounts.sqlite", False
        self._file = SqliteFile(self._path, _LAST_RESORT)

    def check(self) -> None:
        """Raises `DamageError`. A damaged file must never pass for one with no accounts."""
        if self._path.exists():
            self._file.check()

    def all(self) -> list[Account]:
        return self._select("ORDER BY name")

    def get(self, name: str) -> Account | None:
        found = self._select("WHERE name = ?", name) if _NAME.fullmatch(name) else []
        return found[0] if found else None

    def named(self, name: str) -> Account:
        if (account := self.get(name)) is None:
            raise InputError(f"There is no account named {name}.")
        return account

    def verified(self, name: str, password: str) -> Account | None:
        """An unknown name takes as long as a wrong password, so timing gives no name away."""
        account = self.get(name)
        try:
            _hasher.verify(account.password_hash if account else _decoy(), _encoded(password))
        except (VerificationError, InvalidHashError):
            return None
        return account

    def check_new_name(self, name: str) -> None:
        if not _NAME.fullmatch(name):
            raise InputError(
                "A name has up to 64 letters (A to Z), digits and the marks . _ - @, and starts"
                " with a letter or digit."
            )
        if self.get(name):
            raise InputError(f"There is already an account named {name}.")

    def add(
        self, name: str, role: Role, password: str, plants: Collection[str] | None = None
    ) -> None:
        self.check_new_name(name)
        _check_limit(role, plants)
        row = name, role.word, _hashed(name, password)
        with self._transaction() as database:
            database.execute("INSERT INTO accounts VALUES (?, ?, ?)", row)
            _set_plants(database, name, plants)

    def remove(self, name: str, open_to_all: bool = False) -> None:
        """The last account goes only with `open_to_all`, since the next start needs no login."""
        account = self.named(name)
        with self._transaction() as database:
            database.execute("BEGIN IMMEDIATE")
            others = database.execute("SELECT 1 FROM accounts WHERE name != ?", [account.name])
            if others.fetchall():
                _check_not_last_administrator(database, account.name)
            elif not open_to_all:
                raise InputError(
                    f"{account.name} is the last account. Without it, the server's next start asks"
                    " nobody to log in. If that is what you want, run: alarmwise users remove"
                    f" {account.name} --open-to-all"
                )
            database.execute("DELETE FROM accounts WHERE name = ?", [account.name])

    def set_plants(self, name: str, plants: Collection[str] | None) -> None:
        """The ids of the plants that the account may see, or None for all."""
        account = self.named(name)
        _check_limit(account.role, plants)
        with self._transaction() as database:
            _set_plants(database, account.name, plants)

    def forget_plant(self, plant_id: str) -> None:
        """So that no later plant with its id is open to those who saw this one."""
        for account in self.all():
            if account.chosen_plants and plant_id in account.chosen_plants:
                with self._transaction() as database:
                    _set_plants(database, account.name, account.chosen_plants - {plant_id})

    def set_role(self, name: str, role: Role) -> None:
        self._change("UPDATE accounts SET role = ?", name, role.word)

    def set_password(self, name: str, password: str) -> None:
        self._change("UPDATE accounts SET password_hash = ?", name, _hashed(name, password))

    def _change(self, statement: str, name: str, *values: str) -> None:
        account = self.named(name)
        with self._transaction() as database:
            database.execute(f"{statement} WHERE name = ?", [*values, account.name])

    def _select(self, clause: str, *values: str) -> list[Account]:
        if not self._path.exists():
            return []
        with self._transaction() as database:
            rows = database.execute(f"{_SELECT} {clause}", values).fetchall()
        return [
            Account(name, Role.of(role), hashed, None if ids is None else frozenset(ids.split()))
            for name, role, hashed, ids in rows
        ]

    @contextmanager
    def _transaction(self) -> Iterator[sqlite3.Connection]:
        try:
            if not self._path.exists():
                self._make()
            if not self._is_prepared:
                self._file.check()
                self._file.prepare(_SCHEMA)
                self._is_prepared = True
            with self._file.transaction() as database:
                yield database
        except (sqlite3.DatabaseError, OSError) as error:
            raise InputError(f"{self._path.name} cannot be read or written: {error}.") from None

    def _make(self) -> None:
        """It gets its name only once it is whole, so an empty one is always damage."""
        with turns.turn(self._path.parent, "accounts"):
            if not self._path.exists():
                draft = storage.unfinished_beside(self._path)
                draft.touch(mode=0o600)
                SqliteFile(draft, _LAST_RESORT).prepare(_SCHEMA)
                storage.publish(draft, self._path)


def _check_not_last_administrator(database: sqlite3.Connection, name: str) -> None:
    found = database.execute("SELECT name FROM accounts WHERE role = ?", [Role.ADMINISTRATOR.word])
    if found.fetchall() == [(name,)]:
        raise InputError(
            f"{name} is the last administrator. Make another account an administrator first. To do"
            " without logins, remove the other accounts and then this one with --open-to-all."
        )


def _check_limit(role: Role, plants: Collection[str] | None) -> None:
    if role is Role.ADMINISTRATOR and plants is not None:
        raise InputError("An administrator sees every plant. Give the account another role first.")


def _set_plants(database: sqlite3.Connection, name: str, plants: Collection[str] | None) -> None:
    database.execute("DELETE FROM visible_plants WHERE name = ?", [name])
    if plants is not None:
        database.execute(
            "INSERT INTO visible_plants VALUES (?, ?)", [name, " ".join(sorted(plants))]
        )


def _encoded(password: str) -> bytes:
    return password.encode(errors="surrogatepass")


def _hashed(name: str, password: str) -> str:
    if not SHORTEST_PASSWORD <= len(password) <= _LONGEST_PASSWORD:
        raise InputError(f"A password has {SHORTEST_PASSWORD} to {_LONGEST_PASSWORD:,} characters.")
    if password.casefold() == name.casefold():
        raise InputError("A password must differ from the account's name.")
    return _hasher.hash(_encoded(password))


@cache
def _decoy() -> str:
    return _hasher.hash(secrets.token_hex())
