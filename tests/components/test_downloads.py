import io
import random
import zipfile

import pytest

from analytics.errors import InputError
from components.downloads import small_enough


def test_a_large_download_is_zipped_or_else_refused():
    assert small_enough("a.csv", b"x") == ("a.csv", b"x")
    name, packed = small_enough("a.csv", b"x" * 4_000_000)
    assert name == "a.csv.zip"
    assert zipfile.ZipFile(io.BytesIO(packed)).read("a.csv") == b"x" * 4_000_000
    with pytest.raises(InputError, match="too large"):
        small_enough("a.pdf", random.Random(0).randbytes(4_000_000))
