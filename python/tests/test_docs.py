"""The Python blocks of each page run in order, and print what their `# prints` comments say."""

import re
import shutil
from pathlib import Path

import pytest

import fliess

ROOT = Path(__file__).resolve().parents[2]
BLOCK = re.compile(r"^```python\n(.*?)^```", re.MULTILINE | re.DOTALL)
PAGES = [*ROOT.glob("README.md"), ROOT / "python/README.md", *sorted(ROOT.glob("docs/*.md"))]


@pytest.mark.filterwarnings("ignore::fliess.FliessWarning", "ignore::DeprecationWarning:CFS.*")
@pytest.mark.parametrize(
    "page",
    [page for page in PAGES if BLOCK.search(page.read_text("utf-8"))],
    ids=lambda page: str(page.relative_to(ROOT)),
)
def test_examples(page, tmp_path, monkeypatch, capsys):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    monkeypatch.chdir(tmp_path)
    text, names = page.read_text("utf-8"), {}
    for block in BLOCK.finditer(text):
        # Blank lines in front make a traceback's line numbers the page's.
        code = "\n" * text.count("\n", 0, block.start(1)) + block[1]
        exec(compile(code, page, "exec"), names)
        printed = capsys.readouterr().out.splitlines()
        for claim in re.findall(r"# prints (.*)", block[1]):
            assert claim in printed


def test_the_manual_names_everything_public():
    manual = (ROOT / "docs/python.md").read_text("utf-8")
    assert [name for name in fliess.__all__ if not re.search(rf"[`.]{name}\b", manual)] == []
