import pytest

from tests.browser.driving import PATIENCE_MS
from tests.browser.site.proxy import NAME, nginx, program
from tests.browser.site.serving import SiteServer, SiteUser, free_port


@pytest.fixture(scope="session")
def site(browser, tmp_path_factory):
    program("nginx")
    folder, port = tmp_path_factory.mktemp("site"), free_port()
    with (
        SiteServer(folder, f"https://{NAME}:{port}/alarmwise") as site,
        nginx(folder, port, site.port),
    ):
        yield site


@pytest.fixture
def visitor(browser, site):
    """Any console error but a refused request's fails the journey."""
    context = browser.new_context(viewport={"width": 1280, "height": 800}, ignore_https_errors=True)
    context.set_default_timeout(PATIENCE_MS)
    visitor = SiteUser(context.new_page(), site)
    yield visitor
    context.close()
    expected = ("status of 401", "status of 403", "Nothing was changed")
    assert [fault for fault in visitor.faults if not any(word in fault for word in expected)] == []
