import pytest

from analytics.progress import silent
from analytics.readers import ReadOptions, read_alarm_log
from analytics.readers.preview import try_reading


@pytest.fixture
def read(tmp_path):
    """Reads texts or bytes as the files of one log."""

    def read(*contents, **options):
        paths = [tmp_path / f"log{number or ''}.csv" for number in range(len(contents))]
        for path, content in zip(paths, contents, strict=True):
            path.write_bytes(content.encode() if isinstance(content, str) else content)
        result = read_alarm_log(paths, ReadOptions(**options))
        aside = sum(group.rows for group in result.reading.set_aside)
        assert 0 <= aside < result.reading.rows_read
        return result

    return read


@pytest.fixture
def as_inspected():
    return lambda path: try_reading([(path, path.name)], ReadOptions(), silent)
