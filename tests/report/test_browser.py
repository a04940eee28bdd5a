"""The page in headless Chromium, opened from a file."""

import shutil

import pytest

from tests import wire as w
from tests.report.sessions import failing, hostile, report, request
from tests.support import FRR_SESSION, PCC, PCE

# Chromium itself must not reach for the network.
FLAGS = [
    *("--disable-gpu", "--disable-quic", "--no-first-run"),
    *("--disable-background-networking", "--disable-component-update", "--disable-sync"),
]
CHOSEN_ROW, CHOSEN_FIELD = '#list [aria-selected="true"]', '#tree [aria-selected="true"]'


@pytest.fixture(scope="module")
def browser():
    chromium = shutil.which("chromium") or pytest.skip("chromium is not installed")
    with pytest.importorskip("playwright.sync_api").sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=chromium, args=FLAGS)


@pytest.fixture
def visit(browser, tmp_path):
    """Opens the report on a capture. The page may load nothing else, and may raise no error."""
    pages, mishaps = [], []

    def visit(capture, **options):
        address = report(tmp_path, capture, ".html")[1].as_uri()
        page = browser.new_page(**options)
        pages.append(page)
        page.on("request", lambda request: request.url == address or mishaps.append(request.url))
        for event in ("pageerror", "console"):  # a breach of the Content-Security-Policy is logged
            page.on(event, lambda what: mishaps.append(str(what)))
        page.goto(address)
        return page

    yield visit
    for page in pages:
        page.close()
    assert mishaps == []


def lit_bytes(page):
    return bytes.fromhex("".join(text for text in page.locator("#bytes .lit").all_inner_texts() if len(text) == 2))


def chosen_frame(page):
    return int(page.locator(f"{CHOSEN_ROW} span").first.inner_text())


def test_from_a_finding_to_its_bytes_and_its_rfc(visit):
    page = visit(failing())
    page.select_option("#by-type", "Open")
    assert chosen_frame(page) == 4
    page.locator(".finding", has_text="rp-p-flag").get_by_text("Frame 10").click()
    page.wait_for_selector("#tree .remark")
    assert chosen_frame(page) == 10
    assert "(P): Not set" in page.inner_text(CHOSEN_FIELD)
    assert lit_bytes(page) == b"\x10"  # Object-Type 1, with P and I clear
    assert 0 < page.locator("#bytes .lit").first.bounding_box()["y"] < page.viewport_size["height"]
    assert "rfc-editor.org/rfc/rfc5440.html#section-7.4" in page.locator("#tree .ref").first.get_attribute("href")

    page.locator("#tree .line", has_text="END-POINTS object").click()
    assert lit_bytes(page) == request(2)[1]
    page.locator("#bytes span").get_by_text("c6", exact=True).first.click()
    assert "198.51.100.1" in page.inner_text(CHOSEN_FIELD)
    assert lit_bytes(page) == w.ip("198.51.100.1")


def test_a_hostile_name_does_nothing(visit):
    # Without the policy, so that the escaping is tested on its own.
    page = visit(hostile(), bypass_csp=True)
    page.locator("#bytes span").get_by_text("3d", exact=True).first.click()
    for place in ("#findings", "#list", "#tree", ".sequence", "#lsps"):
        assert "</script><script>window.hit=1" in page.inner_text(place)
    assert page.evaluate("[window.hit, document.images.length, document.scripts.length]") == [None, 0, 2]


def test_the_policy_admits_no_other_script(browser, tmp_path):
    out = report(tmp_path, failing(), ".html")[1]
    out.write_bytes(out.read_bytes().replace(b"</main>", b"</main><script>window.hit = 1</script>"))
    with browser.new_page() as page:
        page.goto(out.as_uri())
        assert page.evaluate("[window.hit, document.documentElement.classList.contains('running')]") == [None, True]


def test_keys(visit):
    page = visit(FRR_SESSION)
    frames = []
    for key in ("n", "Home", "ArrowDown", "n", "End", "p", "Home"):
        page.keyboard.press(key)
        frames.append(chosen_frame(page))
    assert frames == [14, 4, 6, 12, 46, 44, 4]
    for key in ("Enter", "End", "ArrowRight", "ArrowDown"):
        page.keyboard.press(key)
    assert lit_bytes(page) == b"\x01"  # the OPEN object's class
    page.keyboard.press("/")
    page.keyboard.type("pcupd 16050")
    assert (chosen_frame(page), page.inner_text("#count")) == (26, "1 of 22 match")


def test_filters_of_findings_and_rules(visit):
    page = visit(FRR_SESSION)
    page.select_option("#finding-severity", "warning")
    assert set(page.locator(".finding:visible .pill").all_inner_texts()) == {"warning"}
    page.fill("#rule-search", "sid-depth-exceeded")
    assert page.locator("#rules tbody tr:visible .pill").all_inner_texts() == ["not exercised", "passed"]


def test_the_sequence_diagram_marks_the_fault(visit):
    page = visit(failing())
    assert page.locator(".actors span").all_inner_texts() == [f"PCC {PCC}", f"PCE {PCE}"]
    assert page.locator(".step.leftward b").all_inner_texts() == ["Open", "Keepalive", "PCRep"]
    page.click("#list .row")
    page.locator(".step.error", has_text="rp-p-flag").click()
    page.wait_for_selector("#tree .remark")
    assert chosen_frame(page) == 10


def test_dark_on_the_screen_and_light_on_paper(visit):
    page = visit(failing(), color_scheme="dark")

    def brightness():
        return page.evaluate("Number(getComputedStyle(document.body).backgroundColor.match(/\\d+/)[0])")

    assert brightness() < 64
    page.emulate_media(media="print")
    page.evaluate("dispatchEvent(new Event('beforeprint'))")
    assert brightness() == 255
    assert not page.is_visible("nav") and "sid-depth-exceeded" in page.inner_text("#appendix")


def test_the_verdicts_need_no_script(visit):
    page = visit(failing(), java_script_enabled=False)
    assert page.inner_text("h1") == f"PCC {PCC} does not conform"
    assert page.is_visible(".finding") and not page.is_visible(".panes")
