"""The Python examples of the manual, run as they are written."""

import doctest
import re
from pathlib import Path

import pytest

import aaa_cubature

CHECKOUT = Path(__file__).parents[2]


@pytest.mark.parametrize(
    "page", ["README.md", "docs/python.md", "docs/many.md", "docs/rules.md", "docs/fields.md"]
)
def test_the_examples(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    text = (CHECKOUT / page).read_text(encoding="utf-8")
    blocks = re.findall(r"```pycon\n(.*?)```", text, re.DOTALL)
    examples = doctest.DocTestParser().get_doctest("\n".join(blocks), {}, page, page, 0)
    failed, attempted = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS).run(examples)
    assert attempted and not failed


def test_the_packages_own_example():
    assert doctest.testmod(aaa_cubature) == (0, 2)
