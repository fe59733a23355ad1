"""What the words in a state column mean."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass

from analytics.readers.options import Meaning
from analytics.readers.vocabulary import (
    FLAG_WORDS,
    OTHER_EVENT_WORDS,
    STATE_WORDS,
    plain,
    plain_column,
)

_LAST_WORD = re.compile(r"(.*[^\W_])[ _.:/-]+([^\W_]+)")


@dataclass(frozen=True)
class State:
    meaning: Meaning | None
    """None for a word that we do not know. Such words are never guessed."""
    identifier: str = ""


def _split(word: str) -> State:
    """`H NR` is the return of `H`, and `H` alone its activation."""
    parts = _LAST_WORD.fullmatch(word)
    last = plain(parts[2] if parts else word)
    if plain(word) in STATE_WORDS:
        return State(STATE_WORDS[plain(word)])
    if parts and last in STATE_WORDS:
        return State(STATE_WORDS[last], parts[1])
    return State(None if not word or last in OTHER_EVENT_WORDS else "activation", word)


def holds_identifiers(words: Iterable[str]) -> bool:
    """Whether some identifier comes both with a word for a return and without one."""
    states = {_split(word) for word in words}
    return any(
        state.meaning == "return"
        and state.identifier
        and State("activation", state.identifier) in states
        for state in states
    )


def are_flags(words: Iterable[str], column: str) -> bool:
    """Only 0 and 1 or the like. Under `eventtype` a 0 can be the activation, so that is out."""
    is_flag = (plain(word) in FLAG_WORDS and word[0] != "-" for word in words if word)
    return all(is_flag) and "type" not in plain_column(column)


def read_states(
    words: list[str], column: str, with_identifiers: bool, given: Mapping[str, Meaning]
) -> list[State]:
    known = FLAG_WORDS if are_flags(words, column) else STATE_WORDS
    chosen = {word.casefold(): meaning for word, meaning in given.items()}
    found = [_split(w) if with_identifiers else State(known.get(plain(w))) for w in words]
    return [
        State(chosen.get(word.casefold(), state.meaning), state.identifier)
        for word, state in zip(words, found, strict=True)
    ]
