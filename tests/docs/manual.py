"""The README and the pages under docs/, parsed."""

import re
import shlex
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

from markdown_it import MarkdownIt

PROJECT = Path(__file__).resolve().parents[2]
SHELLS = ("", "sh", "bash", "console", "bat", "cron", "powershell")


@dataclass(frozen=True)
class Block:
    language: str
    text: str

    @property
    def commands(self):
        """A line each, with continued lines joined and comments dropped."""
        if self.language not in SHELLS:
            return []
        lines = re.sub(r"\s[\\^]\n\s*", " ", self.text).splitlines()
        return [bare for line in lines if (bare := re.sub(r"(^|\s+)#.*", "", line).strip())]


@dataclass(frozen=True)
class Page:
    path: Path

    @cached_property
    def text(self):
        return self.path.read_text(encoding="utf-8")

    @cached_property
    def _tokens(self):
        return MarkdownIt().enable("table").parse(self.text)

    @property
    def _spans(self):
        return [span for token in self._tokens for span in token.children or ()]

    @property
    def blocks(self):
        fenced = (token for token in self._tokens if token.type in ("fence", "code_block"))
        return [Block(token.info.strip(), token.content) for token in fenced]

    @property
    def code_spans(self):
        return [span.content for span in self._spans if span.type == "code_inline"]

    @property
    def links(self):
        targets = (span.attrGet("href") or span.attrGet("src") for span in self._spans)
        return [target for target in targets if target]

    @property
    def anchors(self):
        """As GitHub makes them from the headings."""
        pairs = zip(self._tokens, self._tokens[1:], strict=False)
        titles = (inline.content for opening, inline in pairs if opening.type == "heading_open")
        return {re.sub(r"[^\w\- ]", "", title.lower()).replace(" ", "-") for title in titles}

    def section(self, title):
        """Up to the next heading of its level or above."""
        found = re.search(rf"^(#+) {re.escape(title)}\n", self.text, re.M)
        assert found, f"{self.path.name} has no section {title}"
        return re.split(rf"^#{{1,{len(found[1])}}} ", self.text[found.end() :], flags=re.M)[0]


PAGES = {
    path.name: Page(path) for path in (PROJECT / "README.md", *sorted(PROJECT.glob("docs/*.md")))
}


def alarmwise_arguments(command):
    """None for another program. A crontab's times and any redirection are dropped."""
    command = re.sub(r"^([\d*,/-]+\s+){5}|\s\d?>.*", "", command)
    program, *arguments = shlex.split(command.replace("\\", "/"))
    return arguments if Path(program).stem == "alarmwise" else None


def words_in_code(markdown):
    spans = re.findall(r"`([^`]+)`", re.sub(r"```.*?```", "", markdown, flags=re.S))
    return {*spans, *re.findall(r"[\w-]+", " ".join(spans))}
