"""The report as JUnit XML: a suite for each speaker, and in it a case for each rule."""

from __future__ import annotations

from collections import defaultdict
from typing import BinaryIO
from xml.etree.ElementTree import Element, ElementTree, SubElement, indent

from pcepdissect.findings import Finding, Severity
from pcepdissect.output.report import contents
from pcepdissect.output.report.evidence import Evidence
from pcepdissect.output.report.verdicts import FAILED, NOT_EXERCISED, Verdict, tallied
from pcepdissect.text import printable

_Listed = dict[tuple[str | None, str], list[Finding]]


def write(evidence: Evidence, out: BinaryIO) -> None:
    listed: _Listed = defaultdict(list)
    for finding in evidence.report.findings:
        if finding.severity is not Severity.NOTE:
            listed[finding.src, finding.rule].append(finding)
    root = Element("testsuites", name=contents.TITLE)
    root.extend([_speaker(evidence, verdict, listed) for verdict in evidence.verdicts])
    if evidence.report.problems or not evidence.verdicts:
        root.append(_inputs(evidence))
    for element in (root, *root):
        tags = {"tests": "testcase", "failures": "failure", "errors": "error", "skipped": "skipped"}
        element.attrib |= {key: str(sum(1 for _ in element.iter(tag))) for key, tag in tags.items()}
    properties = Element("properties")
    for name, value in contents.provenance(evidence):
        SubElement(properties, "property", name=name, value=value)
    root[0].insert(0, properties)
    indent(root)
    ElementTree(root).write(out, encoding="utf-8", xml_declaration=True)
    out.write(b"\n")


def _speaker(evidence: Evidence, verdict: Verdict, listed: _Listed) -> Element:
    suite = Element("testsuite", name=verdict.title)
    for rule in evidence.rules:
        case = SubElement(suite, "testcase", classname=verdict.name, name=rule.id)
        outcome = verdict.outcome(rule.id)
        if outcome == NOT_EXERCISED:
            SubElement(case, "skipped", message="not exercised by this capture")
        elif outcome == FAILED:
            findings, severity = listed[verdict.address, rule.id], verdict.failed[rule.id]
            headline = next((each.text for each in findings if each.severity is severity), rule.summary)
            lines = [printable(f"{each.file}, frame {each.frame}: {contents.in_one_line(each)}") for each in findings]
            failure = SubElement(case, "failure", type=severity.value, message=printable(headline))
            failure.text = "\n".join([*lines, f"In all: {tallied(verdict.counts[rule.id])}"])
    return suite


def _inputs(evidence: Evidence) -> Element:
    """What could not be checked must not look like a pass."""
    suite = Element("testsuite", name="inputs")
    for number, problem in enumerate(evidence.report.problems, 1):
        case = SubElement(suite, "testcase", classname="inputs", name=f"problem {number}")
        SubElement(case, "error", message=printable(problem))
    return suite
