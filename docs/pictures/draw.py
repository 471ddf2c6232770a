"""Draws the manual's pictures from its own examples."""

import doctest
import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

import matplotlib.pyplot as plt

HERE = Path(__file__).parent


def blocks(page: str, language: str) -> str:
    text = (HERE.parent / page).read_text(encoding="utf-8")
    return "".join(re.findall(rf"```{language}\n(.*?)```", text, re.DOTALL))


def draw_tutorial() -> None:
    with tempfile.TemporaryDirectory() as directory:
        Path(directory, "channel.txt").write_text(blocks("tutorial.md", "text"))
        for line in blocks("tutorial.md", "console").splitlines():
            if "--plot" in line:
                command = [sys.executable, "-m", "aaa_cubature", *line.split()[2:]]
                subprocess.run(command, cwd=directory, check=True)
        for picture in Path(directory).glob("*.svg"):
            shutil.copy(picture, HERE)


def compare(name: str, x: Any, exact: Any, computed: Any, labels: tuple[str, str]) -> None:
    figure, ax = plt.subplots(figsize=(6, 2.8), layout="constrained")
    ax.plot(x, exact, drawstyle="steps-mid" if name == "inversion" else "default", label=labels[1])
    ax.plot(x, computed, ".", label="computed")
    ax.set(xlabel="x (m)", ylabel=labels[0])
    ax.legend()
    figure.savefig(HERE / f"{name}.svg", metadata={"Date": None, "Creator": None})


def draw_fields() -> None:
    plt.rcParams.update({"svg.fonttype": "none", "svg.hashsalt": "manual"})
    examples = doctest.DocTestParser().get_doctest(blocks("fields.md", "pycon"), {}, "", "", 0)
    doctest.DocTestRunner().run(examples, clear_globs=False)
    known = examples.globs
    compare("dyke", known["x"], known["exact"], known["anomaly"], ("anomaly (nT)", "closed form"))
    middles = known["edges"][:-1] + 500
    compare("inversion", middles, known["true"], known["found"], ("contrast (kg/m³)", "true"))


if __name__ == "__main__":
    draw_tutorial()
    draw_fields()
