"""Conformant exchanges give no alarm, however little of them the capture holds; a fault gives one finding."""

import random

import pytest

from pcepdissect.rules.declare import declared_in
from tests import wire as w
from tests.state.lsp_scenes import (
    DELTA,
    INITIATE,
    NEW,
    NO_PATH,
    OLD,
    OTHER,
    RESYNC,
    TRIGGER,
    UPDATE,
    VERSIONS,
    C,
    D,
    R,
    S,
    Scene,
    opened,
    stateless,
    svec,
    synced,
    version,
)
from tests.support import PCC, PCE, alarms, findings_in, run_on, standard

MODULES = ("synchronization", "lsp_database", "lsp_answers", "request_pairing", "request_replies")
standard()
OURS = {rule.id for module in MODULES for rule in declared_in(f"pcepdissect.rules.{module}")}
P2MP, FRAGMENT = 0x100, 0x200


def ours(findings):
    return [finding for finding in findings if finding.rule in OURS]


def busy_day():
    scene = synced().update(1).report(1, srp=1, path=NEW, instance=2).report(1, D | R, instance=1).wait()
    scene.update(2, path=OLD).update(3, path=OTHER).report(1, srp=3, path=OTHER, instance=2).wait().created(4)
    scene.report(2).wait().update(5, 2).report(2, srp=5, path=NEW).report(2, 0, path=NEW).wait()
    scene.request(1, w.lsp(2, 0)).idle(20).reply(1).request(2).reply(2, path=NO_PATH).request(3).cancel(3)
    scene.sends(0, w.PCREQ, svec(4, 5), w.rp(4), w.endpoints()).wait().request(5).reply(4).reply(5)
    scene.delete(6).report(3, C | D | R, srp=w.srp(6, remove=True)).wait().create(7).idle(20)
    scene.report(4, C | D, "three", 7, NEW).update(8, 4, 0, w.ero()).report(4, C, srp=8, path=NEW).wait()
    scene.report(2, R).report(5, 0, "two").ask_control(9, 5).wait().report(5, srp=9).update(10, 5)
    return scene.report(5, srp=10, path=NEW).idle(70)


def resynchronized():
    scene = synced(UPDATE | INITIATE | RESYNC).update(1, 9, S, w.ero()).report(9, R, srp=1)
    scene.update(2, 0, S, w.ero()).report(1, D | S, "one", srp=2).report(3, S, "two", srp=2)
    return scene.marker().idle(70)


def incremental():
    scene = opened(UPDATE | VERSIONS | DELTA, [version(9)], [version(5)])
    scene.report(7, S | R, tlvs=[version(9)]).marker(version(9)).wait()
    return scene.update(1).report(1, srp=1, path=NEW, tlvs=[version(10)]).idle(70)


def skipped():
    scene = opened(UPDATE | VERSIONS, [version(5)], [version(5)]).update(1)
    return scene.report(1, srp=1, path=NEW, tlvs=[version(6)]).request().reply().idle(70)


def triggered():
    return opened(UPDATE | TRIGGER).idle(70).update(1, 0, S, w.ero()).report(1, S, "one").marker().idle(70)


CONFORMANT = [busy_day, resynchronized, incremental, skipped, triggered]


@pytest.mark.parametrize("story", CONFORMANT)
def test_conformant_story_is_clean(story):
    assert alarms(story().findings()) == []


@pytest.mark.parametrize("story", CONFORMANT)
def test_no_part_of_a_conformant_story_gives_an_alarm(story):
    frames, chance = story().frames, random.Random(8231)
    parts = [[frame for frame in frames if frame[1][26:30] == w.ip(side)] for side in (PCC, PCE)]
    carrying = [n for n, (_, frame) in enumerate(frames) if len(frame) > 58]
    parts += [part for n in carrying for part in (frames[n:], frames[: n + 1], frames[:n] + frames[n + 1 :])]
    parts += [[frame for frame in frames if chance.random() < 0.8] for _ in range(15)]
    for part in parts:
        assert alarms(ours(Scene(frames=part).findings())) == []


def test_other_traffic_does_not_prove_a_silence():
    scene = synced().update(1).wait()
    Scene(40001, "192.0.2.7", frames=scene.frames, time=scene.time).open((), ()).idle(90)
    assert [finding.severity for finding in ours(scene.findings())] == ["note"]


def test_update_is_spared_until_the_revocation_is_acknowledged():
    scene = synced()
    before = scene.next[0]
    scene.report(1, 0).time += 5
    scene.segment(1, w.message(w.PCUPD, w.srp(1), w.lsp(1, D), NEW), ack=before)
    assert ours(scene.findings()) == []


def test_pasted_messages_are_compared_but_nothing_is_missed():
    request, reply = w.message(w.PCREQ, w.rp(1, w.RP_S), w.endpoints()), w.message(w.PCREP, w.rp(1), OLD)
    update = w.message(w.PCUPD, w.srp(1), w.lsp(1, D), NEW)
    found = ours(findings_in(reply + request + reply + update + update))
    assert [(finding.rule, finding.frame) for finding in found] == [("objective-not-supplied", 3)]


@pytest.mark.parametrize(
    "scene",
    [
        synced().sends(1, w.PCUPD, w.lsp(1, D), NEW).report(1, srp=1, path=NEW),
        synced().sends(1, w.PCUPD, w.srp(1), w.lsp(1, D)).idle(70),
        synced().update(0).update(0).idle(70),
        synced().sends(0, w.PCRPT, w.obj(32, b""), OLD).wait().update(1, 9),
        opened().report(1, D | S, "one").sends(0, w.PCRPT, w.lsp(0, 0, w.tlv(18, bytes(16)))).report(1).idle(70),
        opened(INITIATE).report(1, S, "one").marker().wait().update(1).idle(70),
        stateless().report(1).update(1, 2).idle(70),
        stateless().sends(0, w.PCREQ, w.endpoints()).reply(1),
        stateless().request(0).reply(0).idle(70),
        stateless().sends(0, w.PCREQ, w.rp(1)).idle(70),
    ],
)
def test_a_broken_message_sets_off_no_further_alarm(scene):
    findings = scene.findings()
    assert alarms(findings)
    assert alarms(ours(findings)) == []


@pytest.mark.parametrize(
    ("scene", "rule"),
    [
        (synced().update(1).report(1, path=NEW).idle(70), "srp-id-not-echoed"),
        (synced().update(1).report(1, srp=9).report(1, srp=9).idle(70), "srp-id-not-echoed"),
        (synced().report(1, srp=9).report(1, srp=9).idle(70), "srp-id-unknown"),
        (synced().update(1, 2).idle(70), "lsp-not-delegated"),
        (synced().update(1).update(1).report(1, srp=1).report(1, srp=1).idle(70), "srp-id-reused"),
        (synced().create(1).report(3, D, "three", 1, NEW).report(3).wait().delete(2), "create-flag-missing"),
        (opened().report(1, D, "one").report(2, D, "two").request().reply().idle(70), "sync-marker-missing"),
        (stateless().sends(0, w.PCREQ, svec(1, 2), w.rp(1), w.endpoints()).idle(70), "svec-member-missing"),
    ],
)
def test_one_fault_gives_one_alarm(scene, rule):
    assert [finding.rule for finding in alarms(ours(scene.findings()))] == [rule]


def test_fragments_of_an_update_and_of_its_report_share_their_numbers():
    scene = synced().update(1, flags=D | P2MP | FRAGMENT).update(1, flags=D | P2MP)
    scene.report(1, D | P2MP | FRAGMENT, srp=1).report(1, D | P2MP, srp=1).idle(70)
    assert ours(scene.findings()) == []


def test_messages_of_one_shape_are_told_apart_by_their_values():
    scene = opened()
    for plsp_id in range(1, 201):
        scene.report(plsp_id, D | S, f"lsp-{plsp_id:03}")
    scene.marker().wait()
    for plsp_id in range(1, 201):
        scene.update(plsp_id, plsp_id).report(plsp_id, D, f"lsp-{plsp_id:03}", plsp_id, NEW)
    renamed = scene.report(150, D, "lsp-999", 0, NEW).last
    assert [(finding.rule, finding.frame) for finding in ours(scene.findings())] == [("lsp-name-changed", renamed)]


def test_memory_follows_the_live_lsps():
    scene = synced()
    for n in range(1, 601):
        scene.create(2 * n, f"n{n}").report(n + 2, C | D, f"n{n}", 2 * n, NEW).delete(2 * n + 1, n + 2)
        scene.report(n + 2, C | D | R, srp=w.srp(2 * n + 1, remove=True))
    run = run_on(scene.pcap(), keep=True)
    (session,) = run.analyzer.tracker.sessions
    assert ours(run.report.findings) == []
    assert sorted(session.lsps.live) == [1, 2]
    assert (session.lsps.origin(2), session.lsps.origin(1201).message_type) == (None, "PCInitiate")
    assert session.lsps.response_times.count == 1200


def test_a_rule_is_exercised_only_once_its_situation_has_arisen():
    quiet, busy = (run_on(scene.pcap(), coverage=True).analyzer.exercised for scene in (synced(), busy_day()))
    of_pce = {"lsp-not-delegated", "lsp-unknown", "srp-id-reused", "initiate-name-in-use", "reply-without-request"}
    of_pcc = {"srp-id-not-echoed", "create-flag-missing", "lsp-request-unanswered", "svec-member-missing"}
    assert {"sync-marker-missing", "lsp-name-missing"} <= quiet[PCC]
    assert (of_pce & quiet[PCE], of_pcc & quiet[PCC]) == (set(), set())
    assert (of_pce - busy[PCE], of_pcc - busy[PCC]) == (set(), set())


def test_recording_coverage_changes_no_finding():
    content = busy_day().report(1, name="uno").update(11, 9).pcap()
    plain, covered = (ours(run_on(content, coverage=coverage).report.findings) for coverage in (False, True))
    assert alarms(plain)
    assert [(each.frame, each.text) for each in plain] == [(each.frame, each.text) for each in covered]


def test_a_report_of_an_unchanged_path_answers_an_update_only_on_evidence():
    def verdicts(scene):
        return [(each.severity, each.text) for each in scene.findings() if each.rule == "srp-id-not-echoed"]

    def unechoed():
        return synced().update(1, path=OLD).wait().report(1)

    ((severity, text),) = verdicts(unechoed())
    assert (severity, "the capture ends too soon" in text) == ("warning", True)
    assert [severity for severity, _ in verdicts(unechoed().idle(70))] == ["error"]
    assert verdicts(unechoed().report(1, srp=1)) == []
    assert verdicts(synced().update(1, path=OLD).report(1)) == []  # the two may have crossed
