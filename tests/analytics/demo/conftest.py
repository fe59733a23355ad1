import pytest

from analytics.demo import simulate_plant


@pytest.fixture(scope="session")
def month():
    return simulate_plant()


@pytest.fixture(scope="session")
def week():
    return simulate_plant(seed=1, days=7)


@pytest.fixture(scope="session", params=["month", "week", 2, 3], ids=str)
def plant(request):
    """The default plant, the shortest one and two more seeds."""
    if isinstance(request.param, str):
        return request.getfixturevalue(request.param)
    return simulate_plant(seed=request.param, days=10)
