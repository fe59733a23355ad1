"""A checksum of each exported cell, by which an import tells who has changed what since."""

import base64
import struct
import zlib

from analytics.rationalization.fields import FIELDS, Value
from analytics.rationalization.records import AlarmRecord

STAMP_HEADER = "Export stamp"
_PACKING = struct.Struct(f"<{len(FIELDS)}I")


def checksum(key: str, value: Value) -> int:
    return zlib.crc32(ascii((key, value)).encode())


def stamp_of(record: AlarmRecord) -> str:
    key = record.key
    sums = (checksum(key, getattr(record, name)) for name in FIELDS)
    return base64.b64encode(_PACKING.pack(*sums)).decode()


def checksums_in(stamp: str) -> dict[str, int] | None:
    """None for a row that has no stamp, or a damaged one."""
    try:
        return dict(zip(FIELDS, _PACKING.unpack(base64.b64decode(stamp)), strict=True))
    except (ValueError, struct.error):
        return None
