"""Run the examples of the docs, and follow their links."""

import os
import re
import subprocess
import sys
from pathlib import Path

import pytest
from helpers import COMMAND, ROOT

from fzn_engine.search.settings import flag_of
from fzn_solve.run.options import declared_options

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
# A block marked `sh`, `python` or `minizinc` is an example. One marked `text` needs more than a
# checkout, such as a suite or a cluster, or is the set-up that the tests themselves run under.
RUNNERS = {
    "sh": ["sh", "-ec"],
    "python": [sys.executable, "-c"],
    "minizinc": ["sh", "-c", 'echo "$0" | minizinc --solver fzn-solve --input-from-stdin'],
}


def examples(page):
    return re.findall(rf"^```({'|'.join(RUNNERS)})\n(.*?)^```", page.read_text(), re.M | re.S)


@pytest.mark.parametrize("page", [*filter(examples, PAGES)], ids=lambda page: page.name)
def test_examples_run(page, solver_folder, tmp_path):
    (tmp_path / "examples").symlink_to(ROOT / "examples")
    environment = os.environ | {
        "HOME": str(tmp_path),
        "PATH": f"{Path(COMMAND).parent}:{os.environ['PATH']}",
    }
    for language, code in examples(page):
        words = [*RUNNERS[language], code]
        done = subprocess.run(words, cwd=tmp_path, env=environment, capture_output=True, text=True)
        assert done.returncode == 0 and done.stdout and "warning" not in done.stderr, (
            code + done.stderr
        )


def test_the_first_model_has_the_answer_that_is_shown(minizinc):
    blocks = dict(re.findall(r"^```(\w+)\n(.*?)^```", PAGES[0].read_text(), re.M | re.S))
    assert blocks["minizinc"] == (ROOT / "examples/bakery.mzn").read_text()
    assert minizinc(blocks["minizinc"], "-f") == blocks["output"]


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_and_paths_lead_somewhere(page):
    text = page.read_text()
    links = [page.parent / link for link in re.findall(r"\]\(([^)#:]+)[)#]", text)]
    paths = re.findall(
        r"`((?:engine|fzn_solve|fzn_parser|tests|mznlib|scripts|benchmarks)/[\w./]+)`", text
    )
    assert not [path for path in [*links, *(ROOT / path for path in paths)] if not path.exists()]


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_to_headings(page):
    for name, anchor in re.findall(r"\]\(([\w./]*)#([\w-]+)\)", page.read_text()):
        titles = re.findall(r"^#+ (.*)", (page.parent / (name or page.name)).read_text(), re.M)
        assert anchor in [
            re.sub(r"[^\w -]", "", title).lower().replace(" ", "-") for title in titles
        ]


def test_every_option_is_documented():
    text = "".join(page.read_text() for page in PAGES)
    assert not [name for name, _, _ in declared_options() if flag_of(name) not in text]
