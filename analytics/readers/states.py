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
_KNOWN_WORDS = STATE_WORDS | OTHER_EVENT_WORDS


@dataclass(frozen=True)
class State:
    meaning: Meaning | None
    """None for a word that we do not know. Such words are never guessed."""
    identifier: str = ""


def _split(word: str) -> State:
    """`H NR` is the return of `H`, `H SHELVE` its shelving, and `H` alone its activation."""
    parts = _LAST_WORD.fullmatch(word)
    if plain(word) in _KNOWN_WORDS:
        return State(_KNOWN_WORDS[plain(word)])
    if parts and plain(parts[2]) in _KNOWN_WORDS:
        return State(_KNOWN_WORDS[plain(parts[2])], parts[1])
    return State("activation" if word else None, word)


def _split_all(words: list[str]) -> list[State]:
    """A word that has a return, such as `RATE CHANGE`, names an alarm however it ends."""
    states = [_split(word) for word in words]
    returning = {state.identifier for state in states if state.meaning == "return"} - {""}
    return [
        State("activation", word) if word in returning and word and _is_other(state) else state
        for word, state in zip(words, states, strict=True)
    ]


def _is_other(state: State) -> bool:
    return state.meaning not in ("activation", "return", "acknowledgement")


def holds_identifiers(words: Iterable[str]) -> bool:
    """Whether some identifier comes both with a word for a return and without one."""
    states = set(_split_all(list(words)))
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
    known = FLAG_WORDS if are_flags(words, column) else _KNOWN_WORDS
    chosen = {word.casefold(): meaning for word, meaning in given.items()}
    found = _split_all(words) if with_identifiers else [State(known.get(plain(w))) for w in words]
    return [
        State(chosen.get(word.casefold(), state.meaning), state.identifier)
        for word, state in zip(words, found, strict=True)
    ]
