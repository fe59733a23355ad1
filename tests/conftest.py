import os
import shutil
from pathlib import Path

import pytest
from hypothesis import settings

from benchmarks.processes import Redis

settings.register_profile(
    "seeded", derandomize=True, deadline=None, max_examples=150, database=None
)
settings.load_profile("seeded")
# The tests use only the Redis that they start.
os.environ.pop("ALARMWISE_REDIS_URL", None)


@pytest.fixture(scope="session")
def shared_data():
    """The public data sets, which live beside the project and never in it."""
    folder = Path(__file__).resolve().parents[2] / "shared" / "data"
    if not folder.is_dir():
        missing = pytest.fail if os.environ.get("CI") else pytest.skip
        missing("the public data sets are not at ../shared/data")
    return folder


@pytest.fixture(scope="module")
def redis(tmp_path_factory):
    if not shutil.which("redis-server"):
        missing = pytest.fail if os.environ.get("CI") else pytest.skip
        missing("redis-server is not installed")
    redis = Redis(tmp_path_factory.mktemp("redis"))
    yield redis
    redis.kill()
