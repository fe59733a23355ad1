"""Parquet files. Their cells become text, so that one detection serves every kind of file."""

from dataclasses import replace
from typing import IO

import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.parquet as pq

from analytics.errors import InputError
from analytics.readers import limits
from analytics.readers.cells import is_worth_coding, trimmed
from analytics.readers.headers import Header, distinct
from analytics.readers.table import Table, table_under
from analytics.wording import listed, quoted

_BATCH_CELLS = 2_000_000
_LEAST_CELL_BYTES = 4


def read_parquet(stream: IO[bytes], file_name: str) -> Table:
    try:
        file = pq.ParquetFile(stream)
        about, schema = file.metadata, file.schema_arrow
        limits.COLUMNS.check(len(schema), file_name)
        stated = sum(about.row_group(n).total_byte_size for n in range(about.num_row_groups))
        least = about.num_rows * len(schema) * _LEAST_CELL_BYTES
        limits.UNPACKED_SIZE.check(max(stated, least), file_name)
        flat = [at for at, column in enumerate(schema) if not pa.types.is_nested(column.type)]
        columns = _columns(file, flat)
    except (pa.ArrowException, OSError, ValueError) as error:
        if isinstance(error, MemoryError | InputError):
            raise
        raise InputError(
            f"{file_name} is a Parquet file that is damaged. Export it again."
        ) from None
    header = Header(distinct([" ".join(schema.names[at].split()) for at in flat]))
    table = table_under(header, columns, file_name, "Parquet")
    nested = [quoted(name) for at, name in enumerate(schema.names) if at not in flat]
    notes = (f"Columns of lists or records were not read: {listed(nested)}.",) if nested else ()
    return replace(table, notes=notes)


def _columns(file: pq.ParquetFile, wanted: list[int]) -> list[pa.ChunkedArray]:
    chunks: list[list[pa.Array]] = [[] for _ in wanted]
    coded: dict[int, bool] = {}
    for batch in file.iter_batches(max(_BATCH_CELLS // max(len(wanted), 1), 1)):
        for at, own in zip(wanted, chunks, strict=True):
            cells = trimmed(pa.chunked_array([_text(batch.column(at))]))
            if at not in coded:
                coded[at] = is_worth_coding(cells)
            own += (pc.dictionary_encode(cells) if coded[at] else cells).chunks
    return [pa.chunked_array(own, None if own else pa.string()) for own in chunks]


def _text(cells: pa.Array) -> pa.Array:
    if pa.types.is_duration(cells.type):
        milliseconds = cells.cast(pa.duration("ms"), safe=False).cast(pa.int64())
        cells = pc.divide(milliseconds.cast(pa.float64()), 1000)
    if pa.types.is_floating(cells.type):
        cells = pc.if_else(pc.is_nan(cells), None, cells)
        if pc.all(pc.and_(pc.equal(pc.floor(cells), cells), pc.less(pc.abs(cells), 1e18))).as_py():
            cells = cells.cast(pa.int64())  # a numbered tag would come out as 1e+10
    return cells.cast(pa.string()).fill_null("")
