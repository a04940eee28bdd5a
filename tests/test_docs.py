"""The commands and snippets in the docs work, their links lead somewhere, and the generated pages are current."""

import os
import re
import runpy
import subprocess
import sys

import pytest

from tests.support import ROOT

PAGES = [ROOT / "README.md", ROOT / "captures" / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def blocks(language):
    pattern = re.compile(rf"^```{language}\n(.*?)^```", re.MULTILINE | re.DOTALL)
    return [(page, block) for page in PAGES for block in pattern.findall(page.read_text(encoding="utf-8"))]


def commands():
    """Each command, with the lines that the page shows under it."""
    for page, block in blocks("console"):
        for command, *shown in (entry.splitlines() for entry in re.split(r"^\$ ", block, flags=re.MULTILINE)[1:]):
            yield pytest.param(command, shown, id=f"{page.stem}: {command}"[:90])


@pytest.fixture
def checkout(tmp_path):
    """The folders that the docs read from, in a place where they may also write."""
    for name in ("captures", "plugins", "tests", "pcepdissect"):
        (tmp_path / name).symlink_to(ROOT / name)
    return tmp_path


@pytest.mark.parametrize(("command", "shown"), list(commands()))
def test_command(checkout, request, command, shown):
    if re.search(r"\b(compare|tshark)\b", command):
        request.getfixturevalue("tshark")
    script = f'pcepdissect() {{ "$PYTHON" -m pcepdissect "$@"; }}\n{command}'
    environment = {**os.environ, "PYTHON": sys.executable, "PYTHONUTF8": "1"}
    done = subprocess.run(["sh", "-c", script], cwd=checkout, env=environment, capture_output=True, encoding="utf-8")
    assert done.returncode in (0, 1), done.stderr
    assert "Traceback" not in done.stderr
    printed = " ".join(done.stdout.split())
    for piece in (piece for line in shown for piece in line.split("...")):
        assert " ".join(piece.split()) in printed


@pytest.mark.parametrize(("page", "snippet"), blocks("python"), ids=lambda value: getattr(value, "stem", ""))
def test_snippet(checkout, page, snippet):
    done = subprocess.run([sys.executable, "-c", snippet], cwd=checkout, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.stem)
def test_links(page):
    for path, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", page.read_text(encoding="utf-8")):
        target = page.parent / path if path else page
        assert target.exists(), path
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text(encoding="utf-8"), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings]


def test_the_readme_lists_every_page():
    readme = PAGES[0].read_text(encoding="utf-8")
    assert [page.name for page in PAGES[2:] if f"(docs/{page.name})" not in readme] == []


def test_generated_pages_are_current():
    for path, text in runpy.run_path(str(ROOT / "docs" / "generate.py"))["pages"]().items():
        assert path.read_text(encoding="utf-8") == text, "run `python docs/generate.py`"
