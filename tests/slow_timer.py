"""A delay timer as a control system runs it: once a second. Shares no code with the product."""

from itertools import groupby

from hypothesis import strategies as st


@st.composite
def alarm_spans(draw, longest=40):
    """Whole seconds, each occurrence and each gap at least one."""
    gaps = st.one_of(st.integers(1, longest), st.integers(590, 610))
    lengths = st.one_of(st.integers(1, longest), st.integers(100, 320))
    spans, now = [], 0
    for gap, length in draw(st.lists(st.tuples(gaps, lengths), min_size=1, max_size=25)):
        spans.append((now + gap, now + gap + length))
        now += gap + length
    return spans


def scan(spans, on_s, off_s):
    """The raw state in each second, and what is shown at its start."""
    raw = [False] * (spans[-1][1] + off_s + 2)
    for start, end in spans:
        raw[start:end] = [True] * (end - start)
    shown, raised_at, is_shown, active_for, clear_for = [], [], False, 0, 0
    for second, active in enumerate(raw):
        # A timer that runs out at the very moment of a change acts before that change.
        if is_shown and clear_for and clear_for >= off_s:
            is_shown = False
        if not is_shown and (active_for >= on_s if on_s else active):
            is_shown = True
            raised_at.append(second)
        if not active and not off_s:
            is_shown = False
        shown.append(is_shown)
        active_for, clear_for = (active_for + 1, 0) if active else (0, clear_for + 1)
    return raw, shown, raised_at


def episodes_of(spans, gap_s=600):
    number, numbered = 0, []
    for place, span in enumerate(spans):
        number += place > 0 and span[0] - spans[place - 1][1] >= gap_s
        numbered.append((number, span))
    return [[span for _, span in group] for _, group in groupby(numbered, lambda pair: pair[0])]


def first_shown(spans, on_s, off_s):
    """For each episode: its spans, and when it is first shown or None."""
    shown_at, held_until = {}, None
    for start, end in spans:
        if held_until is not None and start < held_until:
            shown_at[start], held_until = start, end + off_s
        elif end - start >= on_s:
            shown_at[start], held_until = start + on_s, end + off_s
    return [
        (episode, next((shown_at[start] for start, _ in episode if start in shown_at), None))
        for episode in episodes_of(spans)
    ]


def journal_behind(spans, on_s, off_s):
    """The occurrences that a control system logs of a raw condition."""
    _, shown, raised_at = scan(spans, on_s, off_s)
    next_raised = [*raised_at[1:], len(shown)]
    return [
        (start, min(shown.index(False, start), until))
        for start, until in zip(raised_at, next_raised, strict=False)
    ]
