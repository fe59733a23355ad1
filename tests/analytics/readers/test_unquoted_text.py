from hypothesis import given, settings
from hypothesis import strategies as st

from analytics.readers.unquoted_text import hide_separators


def slowly(text, width, column):
    lines = []
    for line in text.split("\n"):
        cells = line.split(",")
        if (surplus := len(cells) - width) > 0:
            own = slice(column, column + surplus + 1)
            cells[own] = ["\x1f".join(cells[own])]
        lines.append(",".join(cells))
    return "\n".join(lines)


@settings(max_examples=300, derandomize=True, deadline=None)
@given(st.text(",,,,a-\u00ac\u008a\n", max_size=120), st.integers(2, 5), st.integers(0, 1))
def test_surplus_separators_go_to_the_one_column(text, width, column):
    raw = text.encode()
    hidden = hide_separators(raw, len(raw), ",", width, column)
    assert bytes(hidden or raw).decode() == slowly(text, width, column)
