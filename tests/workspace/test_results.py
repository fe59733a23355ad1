import numpy as np
import pytest

from analytics.errors import InputError
from workspace.limits import Limits
from workspace.results import LOCAL_FOLDER, MISSING, Results


@pytest.fixture(params=[False, True], ids=["diskcache", "shared files"])
def results(request, tmp_path):
    results = Results(tmp_path, shared=request.param)
    yield results
    results.close()


def _entry_files(root):
    return [path for path in root.rglob("*") if path.suffix in (".val", ".result")]


def test_the_cache_stays_under_its_limit_and_keeps_what_is_in_use(results, tmp_path):
    results.limit_mb, entry = 2, bytes(50_000)
    results.put("in use", entry)
    for number in range(100):
        assert results.get("in use") == entry
        results.put(str(number), entry)
        assert sum(path.stat().st_size for path in _entry_files(tmp_path)) <= 2 * 2**20
    assert (results.get("0"), results.get("99")) == (MISSING, entry)


def test_the_newest_result_is_kept_however_large(results):
    results.limit_mb = 1
    for key in "ab":
        results.put(key, bytes(2**21))
    assert (results.get("a"), results.get("b")) == (MISSING, bytes(2**21))


@pytest.mark.parametrize("damage", [lambda old: old[:-9], lambda old: old.replace(b"\7", b"\6")])
def test_a_damaged_entry_is_missing_rather_than_wrong(results, tmp_path, damage):
    results.put("key", np.r_[np.zeros(25_000, int), 7, np.zeros(25_000, int)])
    assert results.get("key").sum() == 7
    [path] = _entry_files(tmp_path)
    path.write_bytes(damage(path.read_bytes()))
    assert results.get("key") is MISSING
    results.put("key", "again")
    assert results.get("key") == "again"


def test_a_damaged_index_starts_the_cache_anew(tmp_path):
    Results(tmp_path).close()
    (tmp_path / LOCAL_FOLDER / "cache.db").write_bytes(b"damaged" * 1000)
    results = Results(tmp_path)
    results.put("key", 1)
    assert results.get("key") == 1
    results.close()


def test_limits_come_from_the_environment(monkeypatch):
    for name, value in {"WORKERS": "3", "QUEUE_LIMIT": "7", "CACHE_MB": " 64"}.items():
        monkeypatch.setenv(f"ALARMWISE_{name}", value)
    assert Limits.from_environment() == Limits(workers=3, queued_jobs=7, cache_mb=64)
    for value in ("0", "-1", "many"):
        monkeypatch.setenv("ALARMWISE_WORKERS", value)
        with pytest.raises(InputError, match="ALARMWISE_WORKERS must be a whole number"):
            Limits.from_environment()
