"""Who is logged in. Kept in memory only, so no backup or restart can bring a session back."""

import secrets
import threading
import time
from collections.abc import Callable
from dataclasses import dataclass

from workspace.accounts import Account, Accounts

IDLE_S, LONGEST_S = 2 * 3600, 12 * 3600


@dataclass
class _Session:
    account: Account
    began_s: float
    seen_s: float

    def has_expired(self, now_s: float) -> bool:
        return now_s - self.seen_s > IDLE_S or now_s - self.began_s > LONGEST_S


class Sessions:
    def __init__(self, accounts: Accounts, now_s: Callable[[], float] = time.time) -> None:
        self._accounts, self._now_s = accounts, now_s
        self._lock = threading.Lock()
        self._open: dict[str, _Session] = {}

    def begin(self, account: Account) -> str:
        token, now_s = secrets.token_urlsafe(32), self._now_s()
        with self._lock:
            self._open = {key: one for key, one in self._open.items() if not one.has_expired(now_s)}
            self._open[token] = _Session(account, now_s, now_s)
        return token

    def account_of(self, token: str) -> Account | None:
        """Read anew each time, since `alarmwise users` changes accounts from another process."""
        if (session := self._open.get(token)) is None:
            return None
        account, now_s = self._accounts.get(session.account.name), self._now_s()
        is_same = account and account.password_hash == session.account.password_hash
        if not is_same or session.has_expired(now_s):
            self.end(token)
            return None
        session.seen_s = now_s
        return account

    def end(self, token: str) -> None:
        with self._lock:
            self._open.pop(token, None)
