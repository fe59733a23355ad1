"""Numbers as people write them: with either decimal mark, and with thousands set apart."""

import pyarrow as pa
import pyarrow.compute as pc

from analytics.arrays import Floats


def numbers_in(cells: pa.ChunkedArray) -> Floats:
    """NaN where a cell is no number. The decimal mark is a point or a comma."""
    pointed = pc.replace_substring(cells, ",", ".")
    is_number = pc.match_substring_regex(pointed, r"^[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d{1,2})?$")
    numbers: Floats = pc.cast(pc.if_else(is_number, pointed, "nan"), pa.float64()).to_numpy()
    return numbers


def without_grouping(cells: pa.ChunkedArray, decimal_mark: str | None = None) -> pa.ChunkedArray:
    """Unless the decimal mark is given, a mark groups thousands only where the column shows it."""

    def found(pattern: str) -> bool:
        return bool(pc.any(pc.match_substring_regex(cells, pattern)).as_py())

    cells = pc.replace_substring(cells, "−", "-")
    if found(r"\d[-)]$"):  # accountants' negatives
        cells = pc.replace_substring_regex(cells, r"^(?:\(([\d.,]+)\)|([\d.,]+)-)$", r"-\1\2")
    if found(r"\d[ '’\x{a0}\x{202f}]\d{3}\b"):
        cells = pc.replace_substring_regex(cells, r"[ '’\x{a0}\x{202f}](\d{3})\b", r"\1")
    for mark, decimal in (",.", ".,"):
        grouped = rf"^[+-]?[1-9]\d{{0,2}}([{mark}]\d{{3}})+([{decimal}]\d*)?$"
        if decimal_mark == mark or not found(grouped):
            continue
        is_shown = found(rf"^[+-]?([\d{mark}]*[{decimal}]\d+|\d+([{mark}]\d{{3}}){{2,}})$")
        is_decimal_too = found(rf"^[+-]?(0[{mark}]\d+|\d+[{mark}](\d{{1,2}}|\d{{4,}}))$")
        if decimal_mark or (is_shown and not is_decimal_too):
            plain = pc.replace_substring(cells, mark, "")
            return pc.if_else(pc.match_substring_regex(cells, grouped), plain, cells)
    return cells


def ambiguous_number(cells: pa.ChunkedArray) -> str | None:
    """One such as 30,685, if no cell tells whether that is thirty or thirty thousand."""
    marked = cells.filter(pc.match_substring_regex(cells, r"^\d*[.,]\d+$|^\d{4,}$"))
    could_group = pc.all(pc.match_substring_regex(marked, r"^[1-9]\d{0,2}[.,]\d{3}$"))
    return str(marked[0].as_py()) if could_group.as_py() else None
