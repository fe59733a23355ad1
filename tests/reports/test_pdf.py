import io
import re
import shutil
import subprocess
from dataclasses import replace
from functools import partial

import pytest
import typst
from hypothesis import given, settings
from hypothesis import strategies as st
from pypdf import PdfReader

from analytics.alarm_log import Alarm
from analytics.errors import InputError
from analytics.plan import make_plan
from reports import change_blocks, files
from reports.choices import checked_sections
from reports.content import Report, Subject
from reports.document import Document
from reports.html import document_html
from reports.pdf import document_pdf
from reports.sections import Entry, Facts, Heading, Section, Table
from tests.logs import log_of, pulses
from tests.reports.reading import html_texts, pdf_pages, pdf_text, rendered, squeezed

MARKUP = [
    '#panic("x")',
    '#import "@preview/x:1.0.0"',
    '#read("report.typ")',
    "*bold* _it_ `raw` @ref",
    r"$\frac{$ // ] \ ",
    "= 'Head' -- <b>x</b>",
    "=SUM(A1)",
    "Température °C",
]
SUBJECT = Subject(name="log", simulated=False, period="March")


@pytest.fixture(scope="module")
def report():
    alarms = {Alarm(n.strip(), description=n, area=n): pulses(0, 30, 4, 2) for n in MARKUP}
    log = log_of(alarms, simulated=True)
    return Report("Plant", log, make_plan(log), None, site="#lorem(9) Süd")


@pytest.fixture(scope="module")
def pdf(report):
    return rendered(report, "pdf")


def test_the_pdf_says_all_that_the_html_says(report, pdf):
    footer = re.escape(squeezed(report.subject.footer)) + rf"Page\d+of{len(pdf_pages(pdf))}"
    printed = re.sub(footer, "", pdf_text(pdf))
    *texts, last = html_texts(rendered(report, "html"))
    assert len(texts) > 300 and last == report.subject.footer
    place = 0
    for text in texts:  # in the same order, too
        assert squeezed(text) in printed[place:]
        place = printed.index(squeezed(text), place)


def test_markup_stays_text_in_headings_tables_and_charts(pdf):
    printed = pdf_text(pdf)
    assert "Alarmreport:#lorem(9)Süd" in printed
    for text in MARKUP:
        # The chart's label, the table's two cells, and the entry's title, description and area.
        assert printed.count(squeezed(text)) >= 6, text


def test_every_page_is_numbered_and_the_contents_are_right(pdf):
    pages = pdf_pages(pdf)
    for number, page in enumerate(pages, 1):
        assert f"Page{number}of{len(pages)}" in squeezed(page)
        assert "Simulated data" in page
    reader = PdfReader(io.BytesIO(pdf))
    marks = [mark for mark in reader.outline if not isinstance(mark, list)]
    assert (marks[0].title, marks[-1].title) == ("Summary", "Sign-off")
    for mark in marks:
        number = reader.get_destination_page_number(mark) + 1
        assert re.search(rf"{squeezed(mark.title)}\W*\.{number}", squeezed(pages[0]))
    assert "Approved by" in pages[-1]


@pytest.mark.parametrize("kind", ["html", "pdf"])
def test_only_the_chosen_sections_come(report, kind):
    content = rendered(replace(report, chosen=checked_sections(["sign-off", "KPIs"])), kind)
    text = pdf_text(content) if kind == "pdf" else squeezed("".join(html_texts(content)))
    assert "KPIsbeforeandafter" in text and "Approvedby" in text
    assert not any(word in text for word in ("Summary", "Method", "Off-delay", "Written"))


@pytest.mark.parametrize(("names", "message"), [([], "at least one"), (["kpi"], "no section")])
def test_a_bad_choice_of_sections_is_named(names, message):
    with pytest.raises(InputError, match=message):
        checked_sections(names)


def test_a_long_plan_is_cut_and_says_so(report, monkeypatch):
    monkeypatch.setattr(change_blocks, "MOST_IN_FULL", 2)
    monkeypatch.setattr(change_blocks, "MOST_IN_TABLE", 3)
    page = rendered(replace(report, chosen=["changes"]), "html").decode()
    assert (page.count('class="entry"'), page.count("<tr><td")) == (2, 3)
    assert f"These are the first 5 of {len(MARKUP)}." in page


def everywhere(text):
    table = Table([text, *"abcdef"], [[text] * 7])
    return [Section("S", [text, Heading(text), table, Entry(text, text, [Facts([("F", text)])])])]


@pytest.mark.skipif(not shutil.which("pdftotext"), reason="needs pdftotext, from Poppler")
@pytest.mark.parametrize("text", ["Z" * 24, "Z" * 44, "Z" * 300, "ZZZ " * 900, "Z\n" * 90])
def test_long_text_wraps_and_none_leaves_the_page(text, tmp_path):
    sections = [Section("S", [text, Table([*"abcdefg"], [[text] * 7])])]
    sections += [Section("T", [Entry(text[:300], text, [Facts([("F", text)])])])]
    (tmp_path / "a.pdf").write_bytes(document_pdf(Document.closed(SUBJECT, sections))[0])
    boxes = subprocess.check_output(["pdftotext", "-bbox", tmp_path / "a.pdf", "-"], text=True)
    words = re.findall(r'xMin="(\S+)" yMin="\S+" xMax="(\S+)" yMax="(\S+)">(Z+)<', boxes)
    assert sum(len(word) for *_, word in words) == 10 * text.count("Z") + text[:300].count("Z")
    for left, right, bottom, _ in words:
        assert float(left) > 44 and float(right) < 551 and float(bottom) < 790


@settings(max_examples=12)
@given(st.text(st.characters(exclude_categories=()), max_size=60))
def test_any_text_can_be_written(text):
    subject = replace(SUBJECT, site=text)
    document = Document.closed(subject, everywhere(text))
    assert "Approved by" in pdf_pages(document_pdf(document)[0])[-1]
    assert "Approved by" in html_texts(document_html(document))


def test_characters_without_a_font_are_reported(monkeypatch):
    monkeypatch.setattr(typst, "Fonts", partial(typst.Fonts, include_system_fonts=False))
    content, notes = document_pdf(Document(SUBJECT, everywhere("Température → Давление")))
    assert not notes and "Température→Давление" in pdf_text(content)
    content, [note] = document_pdf(Document(SUBJECT, everywhere("温度")))
    assert "2 characters in it (U+5EA6, U+6E29)" in note
    assert squeezed(note) in squeezed(pdf_pages(content)[0])


def test_chinese_text_is_printed_or_else_reported(recwarn):
    log = log_of({"反应器温度.高": pulses(0, 30, 4, 2)})
    report = Report("厂", log, make_plan(log), None, chosen=["bad-actors"])
    assert "反应器温度.高" in html_texts(rendered(report, "html"))
    written = files.write_report(report, "pdf")
    assert written.notes or pdf_text(written.content).count("反应器温度.高") == 2
    assert not [warning for warning in recwarn if "Glyph" in str(warning.message)]
