"""Markdown, JUnit, CSV, and what the page holds."""

import csv
import json
import re
from xml.etree import ElementTree

import pytest

from pcepdissect.cli import main
from pcepdissect.output.report.html import excerpt
from tests import wire as w
from tests.report.sessions import clean, failing, hostile, report, request
from tests.support import PCC, PCE, ROOT, Capture


def text_of(folder, capture, suffix):
    return report(folder, capture, suffix)[1].read_bytes().decode()


def rows_of(page):
    return json.loads(re.search(r'type="application/json">(.*?)</script>', page)[1])["rows"]


def test_markdown_opens_with_the_verdict_and_cites(tmp_path):
    text = text_of(tmp_path, failing(), ".md")
    assert text.splitlines()[2] == f"**PCC {PCC} does not conform.**"
    assert "**Frame 10** (PCReq, request 2)" in text
    assert "(https://www.rfc-editor.org/rfc/rfc5440.html#section-7.4" in text
    assert "Answer due: PCErr 10/1" in text


def test_markdown_keeps_a_name_as_text(tmp_path):
    text = text_of(tmp_path, hostile(), ".md")
    assert "window.hit" in text
    assert not re.search(r"<script|<img|\[a\]\(|http://x|[\x00\x1b]", text)
    header, _, *rows = text.partition("## LSPs\n\n")[2].partition("\n\n")[0].splitlines()
    assert [len(re.findall(r"(?<!\\)\|", row)) for row in rows] == [header.count("|")] * 2


def test_junit_has_a_case_for_each_speaker_and_rule(tmp_path):
    root = ElementTree.parse(report(tmp_path, failing(), ".xml")[1]).getroot()
    rules = [rule["rule"] for rule in json.loads(text_of(tmp_path, failing(), ".json"))["rules"]]
    cases = {(case.get("classname"), case.get("name")): case for case in root.iter("testcase")}
    assert list(cases) == [(speaker, rule) for speaker in (PCC, PCE) for rule in rules]
    assert (root.get("tests"), root.get("failures"), root.get("errors")) == (str(len(cases)), "1", "0")
    assert "frame 10" in cases[PCC, "rp-p-flag"].find("failure").text
    assert list(cases[PCE, "rp-p-flag"]) == []
    assert cases[PCE, "sid-depth-exceeded"].find("skipped") is not None


def test_junit_is_well_formed_with_control_characters_and_shows_an_unusable_input(tmp_path):
    status, out = report(tmp_path, hostile(), ".xml", str(tmp_path / "absent\x01.pcap"))
    root = ElementTree.parse(out).getroot()
    assert (status, root.get("errors")) == (2, "1")
    assert "</script>" in "".join(root.itertext())


def test_csv_has_every_finding_and_no_formula(tmp_path, monkeypatch):
    capture = Capture()
    for number in range(1, 131):
        capture.pcc(w.PCREQ, *request(number, p=False))
    monkeypatch.chdir(tmp_path)
    (tmp_path / "=1+1").write_bytes(capture.pcap())
    assert main(["report", "=1+1", "-o", "out.csv"]) == 1
    rows = list(csv.DictReader((tmp_path / "out.csv").read_text("utf-8").splitlines()))
    errors = [row for row in rows if row["rule"] == "rp-p-flag"]
    assert [int(row["frame"]) for row in errors] == list(range(1, 131))
    assert {(row["file"], row["src"], row["expected_pcerr"]) for row in errors} == {("'=1+1", PCC, "10/1")}


def test_a_short_capture_is_on_the_page_whole(tmp_path):
    page = text_of(tmp_path, clean(), ".html")
    assert [row["frame"] for row in rows_of(page)] == [4, 5, 6, 7, 8, 9]
    assert 'id="omitted"' not in page


def long_session():
    capture = Capture().open((), ())
    for number in range(1, 401):
        capture.pcc(w.PCREQ, *request(number, p=number != 350))
        capture.pce(w.PCREP, w.rp(number), w.ero(w.hop()))
    return capture, 8 + 2 * 349


@pytest.mark.parametrize(("limit", "value"), [("MOST_ROWS", 30), ("MOST_BYTES", 30_000)])
def test_a_long_capture_keeps_what_surrounds_a_finding_and_says_so(tmp_path, monkeypatch, limit, value):
    monkeypatch.setattr(excerpt, limit, value)
    capture, fault = long_session()
    page = text_of(tmp_path, capture, ".html")
    frames = [row["frame"] for row in rows_of(page)]
    assert {4, 5, *range(fault - 3, fault + 3)} <= set(frames)
    assert len(frames) < 60
    assert f"holds {len(frames)} of 804 messages" in page


def test_every_link_within_the_page_leads_somewhere(tmp_path):
    files = [*(ROOT / "captures").glob("*.pcap"), *(ROOT / "tests" / "cases").glob("*/*.pcap")]
    main(["report", str(ROOT / "LICENSE"), *map(str, files), "-o", str(tmp_path / "all.html")])
    page = (tmp_path / "all.html").read_text("utf-8")
    targets = set(re.findall(r' id="([^"]+)"', page))
    for row in rows_of(page):
        targets |= {f"message-{row['id']}", *(f"message-{row['id']}-{n}" for n in range(len(row["findings"])))}
    assert set(re.findall(r'href="#([^"]+)"', page)) <= targets
    assert '<a class="frame">' not in page


@pytest.mark.parametrize("suffix", [".html", ".md"])
def test_advertised_pces_are_listed(tmp_path, suffix):
    text = text_of(tmp_path, ROOT / "tests" / "cases" / "discovery" / "ospfv2-full.pcap", suffix)
    assert "2001:db8::2" in text.partition("Advertised PCEs")[2].partition("SHA-256")[0]
