import re
from urllib.parse import unquote

import pytest

from tests.docs.manual import PAGES, PROJECT

_SOURCE_PATH = (
    r"(analytics|assets|benchmarks|cli|components|pages|reports|tests|workspace)/[\w/.-]*"
)


@pytest.mark.parametrize("name", PAGES)
def test_links_and_anchors_resolve(name):
    page, broken = PAGES[name], []
    for link in page.links:
        if not link.startswith("https://"):
            file, _, anchor = unquote(link).partition("#")
            target = page.path.parent / (file or name)
            if not target.exists() or (anchor and anchor not in PAGES[target.name].anchors):
                broken.append(link)
    assert broken == []


@pytest.mark.parametrize("name", PAGES)
def test_the_source_files_that_are_named_exist(name):
    paths = [span for span in PAGES[name].code_spans if re.fullmatch(_SOURCE_PATH, span)]
    assert [path for path in paths if not (PROJECT / path).exists()] == []


def test_the_readme_lists_every_page():
    listed = re.findall(r"\]\(docs/([\w-]+\.md)\)", PAGES["README.md"].section("Manual"))
    assert sorted(listed) == sorted(PAGES.keys() - {"README.md"})
