"""The findings on the page, each linked to its message and to the text that it cites."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator

from pcepdissect.findings import Finding
from pcepdissect.output import wording
from pcepdissect.output.folding import Group
from pcepdissect.output.report import contents
from pcepdissect.output.report.citations import link_to
from pcepdissect.output.report.evidence import Evidence
from pcepdissect.output.report.html.excerpt import CITED_FRAME, Excerpt
from pcepdissect.output.report.html.markup import Content, Markup, joined, listed, tag
from pcepdissect.output.report.html.tables import notice
from pcepdissect.text import counted

_ALIKE_SHOWN = 3  # senders with the same fault, before the others are folded away


def citations(refs: Iterable[str]) -> Markup:
    return listed(tag("a.ref", ref, href=link_to(ref), target="_blank", rel="noreferrer") for ref in refs)


def frame_link(finding: Finding, excerpt: Excerpt) -> Markup:
    return tag("a.frame", f"Frame {finding.frame}", href=excerpt.anchor(finding))


def findings(evidence: Evidence, groups: list[Group], more: int, excerpt: Excerpt) -> Markup:
    name_file = len(evidence.inputs) > 1
    articles: list[Markup] = []
    alike: dict[tuple[str, str], list[Markup]] = defaultdict(list)
    for number, group in enumerate(groups):
        article = _group(group, number, name_file, excerpt)
        (articles if group.rank < _ALIKE_SHOWN else alike[group.first.severity.value, group.first.rule]).append(article)
    for (severity, rule), others in alike.items():
        words = f" from {counted(len(others), 'more sender')}{' or in other files' * name_file}"
        title = tag("summary", tag(f"span.pill.{severity}", severity), " ", tag("b.rule", rule), words)
        articles.append(tag("details.others", title, others))
    return joined(articles or tag("p.dim", "None."), notice(contents.untold(more)))


def _group(group: Group, number: int, name_file: bool, excerpt: Excerpt) -> Markup:
    first = group.first
    severity = first.severity.value
    head = tag(
        "h3",
        listed(
            [
                tag(f"span.pill.{severity}", severity),
                tag("span.rule", first.rule),
                tag("span.who", wording.direction(first)),
                tag("span.dim", contents.clipped(first.file)) if name_file else None,
                tag("span.times", f"{group.total:,} times") if group.total > 1 else None,
            ],
            " ",
        ),
    )
    sentences = [_sentence(first, repeats, excerpt) for first, *repeats in group.sentences]
    if group.untold:
        sentences.append(tag("p.more.dim", contents.untold(group.untold)))
    return tag(f"article.finding.{severity}", head, sentences, id=f"finding-{number}", data_severity=severity)


def _sentence(finding: Finding, repeats: list[Finding], excerpt: Excerpt) -> Markup:
    facts: list[tuple[str, Content]] = [
        ("Objects", _objects(finding)),
        ("Reference", citations(finding.refs)),
        ("Grammar", finding.production and tag("code", contents.clipped(finding.production))),
        ("Answer due", finding.expected_pcerr and f"PCErr {wording.pcerr_name(finding.expected_pcerr)}"),
        ("Also in", listed(tag("a", str(each.frame), href=excerpt.anchor(each)) for each in repeats)),
    ]
    return tag(
        "div.sentence",
        tag("div.where", frame_link(finding, excerpt), " ", tag("span.dim", wording.about(finding))),
        tag("p", _linked(finding, excerpt)),
        tag("dl", [(tag("dt", label), tag("dd", value)) for label, value in facts if value]),
    )


def _linked(finding: Finding, excerpt: Excerpt) -> Iterator[str]:
    """The sentence, with a link on each frame that it speaks of."""
    for n, part in enumerate(CITED_FRAME.split(contents.clipped(finding.text))):
        anchor = excerpt.frame_anchor(finding.file, int(part)) if n % 2 else None
        yield tag("a", f"frame {part}", href=anchor) if n % 2 else part


def _objects(finding: Finding) -> Markup | None:
    """The message's objects, with the one at fault marked."""
    index, names = finding.object_index, finding.objects
    if index is None or len(names) < 2:
        return None
    first, last = max(0, index - wording.OBJECTS_AROUND), index + wording.OBJECTS_AROUND + 1
    chips = [tag("mark" if n == index else "span", name) for n, name in enumerate(names[first:last], first)]
    missing = tag("mark", "?") if index >= len(names) else None
    return tag("span.objects", listed(["…" * (first > 0), *chips, missing, "…" * (len(names) > last)], " "))
