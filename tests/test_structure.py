"""Imports run one way, and a check loads nothing that it does not need."""

import ast
import subprocess
import sys

import pytest

from tests.support import FRR_SESSION, ROOT

TOP_DOWN = ["cli", "output", "analysis", "rules", "state", "model", "grammar", "capture", "decode", "layers"]


@pytest.mark.parametrize("package", TOP_DOWN)
def test_imports_run_down(package):
    above = {f"pcepdissect.{name}" for name in TOP_DOWN[: TOP_DOWN.index(package)]}
    for path in (ROOT / "pcepdissect" / package).rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Import | ast.ImportFrom):
                prefix = f"{node.module}." if isinstance(node, ast.ImportFrom) else ""
                imported = {".".join(f"{prefix}{alias.name}".split(".")[:2]) for alias in node.names}
                assert not imported & above, f"{path}, line {node.lineno}"


def test_check_leaves_the_slow_imports_alone():
    program = f"import sys, pcepdissect.cli as c; c.main(['check', {str(FRR_SESSION)!r}]); print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True, check=True).stdout.split()
    assert "scapy.packet" in loaded
    assert not {"scapy.all", "scapy.layers.inet", "pyshark", "tabulate", "dpkt"} & set(loaded)
