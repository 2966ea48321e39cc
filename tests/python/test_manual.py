"""The Python in the manual runs, and prints what its comments say."""

import re

import pytest
from models import ROOT


@pytest.mark.parametrize("page", ["README.md", "docs/python.md", "docs/subgrid.md"])
def test_a_pages_code_runs(page, tmp_path, monkeypatch, capsys):
    (tmp_path / "examples").symlink_to(ROOT / "examples")
    monkeypatch.chdir(tmp_path)
    text = (ROOT / page).read_text(encoding="utf-8")
    blocks, names = re.findall(r"^```python\n(.*?)^```", text, re.DOTALL | re.MULTILINE), {}
    assert blocks
    for block in blocks:
        exec(compile(block, page, "exec"), names)
        promised = re.findall(r"^\s*print\(.*\)  # (.*)$", block, re.MULTILINE)
        assert capsys.readouterr().out.splitlines() == promised, block
