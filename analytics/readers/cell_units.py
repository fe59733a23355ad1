"""Units that are written into the cells, as in `20.5 °C`."""

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from analytics.arrays import Floats
from analytics.readers.cells import Words
from analytics.readers.vocabulary import UNIT

_NUMBER = r"[+−-]?(?:\d[\d.,'’ \x{a0}\x{202f}]*\d|\d|[.,]\d+)(?:[eE][+-]?\d+)?"
_WITH_UNIT = (
    rf"^(?P<number>{_NUMBER})(?P<unit>[ \x{{a0}}\x{{202f}}]?[\pL%°‰℃][\pL\pN%°/·^.]{{0,11}})$"
)
_JUDGED_CELLS = 500
_PREFIXES = {"": 1, "k": 1e3, "M": 1e6, "G": 1e9, "h": 100, "c": 0.01, "m": 1e-3, "µ": 1e-6}
_BASES = ("W", "Wh", "VA", "var", "V", "A", "Hz", "Pa", "bar", "g", "l", "L", "m", "s", "J", "N")


def split_units(cells: pa.ChunkedArray) -> tuple[pa.ChunkedArray, Words] | None:
    """The cells without their units, and the units. None where the column has none."""
    rows = np.linspace(0, len(cells) - 1, min(len(cells), _JUDGED_CELLS)).astype(np.int64)
    if not _has_units(cells.take(rows)):
        return None
    parts = pc.extract_regex(cells, _WITH_UNIT)
    units = pc.utf8_trim_whitespace(pc.struct_field(parts, "unit").fill_null(""))
    return pc.coalesce(pc.struct_field(parts, "number"), cells), Words.of(units)


def _has_units(sample: pa.ChunkedArray) -> bool:
    """Not names such as 101A, or labels such as `2 Leak`, in which the word follows the number."""
    # The quick look spares a table of thousands of columns the slow pattern.
    if not any(pc.ascii_trim(sample, "0123456789.,+-").unique().to_pylist()):
        return False
    found = pc.extract_regex(sample, _WITH_UNIT).drop_null().to_pylist()
    if len(found) <= 0.05 * len(sample):
        return False
    pairs = {(own["number"], own["unit"]) for own in found}
    units = {unit for _, unit in pairs}
    if all(
        UNIT.fullmatch(unit.strip()) and not (len(unit) == 1 and unit.isalpha()) for unit in units
    ):
        return True
    has_decimals = any(mark in number for number, _ in pairs for mark in ".,")
    stand_apart = all(not unit[0].isalpha() for unit in units)
    return has_decimals or (stand_apart and len(pairs) > 2 * len(units))


def in_one_unit(values: Floats, units: Words) -> tuple[Floats, str, list[str]]:
    """In the commonest unit, and that unit. Also those that cannot be converted: their values
    become bad."""
    counts = {unit: count for unit, count in units.counts().items() if unit and count}
    if not counts:
        return values, "", []
    usual = max(counts, key=counts.__getitem__)
    factors = np.array([_factor(unit or usual, usual) for unit in units.values])
    foreign = [u for u, f in zip(units.values, factors, strict=True) if np.isnan(f) and u in counts]
    return values * factors[units.codes], usual, foreign


def _factor(unit: str, wanted: str) -> float:
    """Dashboards scale each cell on its own: 950 W, and then 1.2 kW."""
    if unit == wanted:
        return 1.0
    for base in _BASES:
        sizes = {prefix + base: size for prefix, size in _PREFIXES.items()}
        (own, _, per), (other, _, other_per) = unit.partition("/"), wanted.partition("/")
        if own in sizes and other in sizes and per == other_per:
            return sizes[own] / sizes[other]
    return np.nan
