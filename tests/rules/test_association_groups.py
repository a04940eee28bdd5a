"""What the memory of association groups forgets, and what it holds against a PCE."""

import pytest

from tests import wire as w
from tests.rules import groups as g
from tests.rules.groups import history, policy, report
from tests.support import alarms

WORKING, PROTECTING = g.protection(), g.protection(protecting=True)


def errors(capture):
    return [(finding.frame, finding.expected_pcerr) for finding in alarms(capture.findings())]


@pytest.mark.parametrize(
    "between",
    [
        report(flags=w.LSP_R),
        report(g.protection(remove=True)),
        report(g.association(1, id=0xFFFF, remove=True)),
        report(PROTECTING),
        report(g.protection(id=2), lsp_id=2),
    ],
    ids=["LSP removed", "group left", "all groups left", "role changed", "new instance elsewhere"],
)
def test_a_role_that_was_given_up_is_free(between):
    assert errors(history(report(WORKING), between, report(WORKING, plsp=2))) == []


def test_a_report_without_the_association_leaves_the_lsp_in_its_group():
    assert errors(history(report(WORKING), report(), report(WORKING, plsp=2))) == [(11, "26/10")]


def test_members_change_their_roles_and_terms_one_at_a_time():
    before = report(WORKING, g.disjoint(1)), report(PROTECTING, g.disjoint(1), plsp=2)
    after = report(PROTECTING, g.disjoint(2)), report(WORKING, g.disjoint(2), plsp=2)
    assert errors(history(*before, *after)) == []
    assert errors(history(*before, *after, report(PROTECTING, plsp=3))) == [(13, "26/10")]


def test_a_refused_lsp_is_not_held_against_the_next():
    reports = [report(g.disjoint(flags), plsp=plsp) for plsp, flags in enumerate((1, 2, 1), 1)]
    assert errors(history(*reports)) == [(10, "26/6")]


def test_a_gap_may_hide_a_removal():
    capture = history(report(WORKING), report(flags=w.LSP_R))
    capture.frames.pop()
    capture.wait().pcc(w.PCRPT, *report(WORKING, plsp=2))
    assert errors(capture.wait()) == []


def test_two_policies_in_one_report_are_one_fault():
    assert errors(history(report(policy()), report(policy(), policy(color=200)))) == [(10, "26/7")]


@pytest.mark.parametrize("knows", [True, False])
def test_a_pce_is_judged_by_the_reports_that_it_knew(knows):
    capture = history().wait()
    capture.pcc(w.PCRPT, *report(policy(), sr=True))
    if knows:
        capture.wait()
    frame = capture.pce(w.PCINITIATE, *g.initiation(policy(), sr=True))
    assert errors(capture) == ([(frame, "26/21")] if knows else [])


def test_a_pce_may_reuse_the_identifier_of_a_path_that_it_is_deleting():
    capture = history(report(policy(), sr=True, flags=w.LSP_C)).wait()
    capture.pce(w.PCINITIATE, w.srp(1, w.setup_type(1), remove=True), w.lsp(1, w.LSP_D))
    capture.pce(w.PCINITIATE, *g.initiation(policy(), sr=True, srp_id=2))
    assert "26/21" not in dict(errors(capture)).values()


def test_an_update_cannot_recolour_a_candidate_path():
    capture = history(report(policy(), sr=True)).wait()
    frame = capture.pce(w.PCUPD, *g.update(policy(color=200), sr=True))
    assert errors(capture) == [(frame, "26/20")]


def test_faults_are_found_among_many_messages_of_one_shape():
    reports = [report(policy(color=n % 50 + 1, discriminator=n), plsp=n, sr=True) for n in range(100, 300)]
    reports += [
        report(policy(color=0), plsp=300, sr=True),
        report(policy(color=1, discriminator=200), plsp=301, sr=True),
    ]
    assert errors(history(*reports)) == [(209, "26/20"), (210, "26/21")]
