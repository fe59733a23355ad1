"""Words and instrument codes that mark an alarm as one of safety."""

import re
from functools import lru_cache

_SAFETY_WORDS = re.compile(
    r"\b((hh+|ll+)(a|alm|alarm)?|h h|l l|hi ?hi|lo ?lo|high ?high|low ?low|(very|extra) (high|low)"
    r"|shut ?down|psd|sis|sif|sil|f g|flame|smoke|h ?2 ?s|lel|toxic|safety|emergency|critical"
    r"|e ?stop|interlock|not ?(aus|halt)|feuer|brand|incendie|incendio|fuego|gaz|fire|gas)\b"
    # Instrument codes run the letters together: PAHH, LSLL, PVHIHI, PUMPTRIP.
    r"|\b([a-z]{1,3}[aszt]|pv|alm|dev)lla?\b|hha?\b|hihi|lolo|highhigh|lowlow|(?<!\bs)trip|shutdown"
    r"|\besd"
)
_CODE_STARTS = re.compile(r"\b(fire|gas)")
# Plain words that look like a low-low code, unless a loop number follows.
_PLAIN_WORDS = re.compile(r"\b([bcfhtw]|sm|st|sh|inst|over)all\b(?! \d)")


def _words(text: str) -> str:
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])|(?<=\d)(?=\D)|(?<=\D)(?=\d)", " ", text)
    return re.sub(r"[\W_]+", " ", spaced).lower()


@lru_cache(maxsize=1024)  # a database has few classes, and many records
def speaks_of_safety(text: str) -> bool:
    """Whether prose, such as a description or a class, has a word of safety.

    Errs on the safe side: "fuel gas pressure" counts as a gas alarm.
    """
    return _SAFETY_WORDS.search(_PLAIN_WORDS.sub("", _words(text))) is not None


def named_like_safety(name: str) -> bool:
    """Whether an alarm's name has a word or code of safety. In a name, `FALL` is a code."""
    words = _words(name)
    return bool(_SAFETY_WORDS.search(words) or _CODE_STARTS.search(words))
