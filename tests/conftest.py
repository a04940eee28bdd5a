import os
import shutil
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

from pcepdissect.cli import main

settings.register_profile(
    "seeded", derandomize=True, deadline=None, database=None, max_examples=60, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport():
    report = yield
    if report.skipped and os.environ.get("CI"):
        report.outcome, report.longrepr = "failed", f"skipped under CI: {report.longrepr[2]}"
    return report


def outside_folder(name):
    root = os.environ.get("PCEPDISSECT_SHARED")
    if not root or not (Path(root) / name).is_dir():
        pytest.skip(f"set PCEPDISSECT_SHARED to a folder that holds {name}/")
    return Path(root) / name


@pytest.fixture(scope="session")
def specs():
    return outside_folder("specs")


@pytest.fixture(scope="session")
def corpus():
    return outside_folder("corpus")


@pytest.fixture(scope="session")
def tshark():
    return shutil.which("tshark") or pytest.skip("tshark is not installed")


@pytest.fixture
def call(capsys):
    """Runs a command line, and gives its status, its output and its errors."""

    def run(*arguments):
        status = main([str(argument) for argument in arguments])
        return status, *capsys.readouterr()

    return run
