"""Runs each recipe of docs/recipes.md as it is written. Their outputs are steady states, known in closed form."""

import os
import pathlib
import re
import subprocess
import sys

import pytest

PAGE = pathlib.Path(__file__).resolve().parent.parent / "docs" / "recipes.md"
RECIPES = re.findall(r"```(r|sh)\n(.*?)```\n\n```text\n(.*?)```", PAGE.read_text(), re.DOTALL)
RUNNERS = {"r": ["Rscript"], "sh": ["bash", "-euo", "pipefail"]}


def test_every_recipe_shows_its_output():
    assert len(RECIPES) == len(re.findall(r"```(?:r|sh)\n", PAGE.read_text())) == 5


@pytest.mark.parametrize(("language", "code", "output"), RECIPES, ids=range(len(RECIPES)))
def test_recipe(binary, tmp_path, language, code, output):
    (tmp_path / "recipe").write_text(code)
    path = os.pathsep.join([str(binary.parent), os.path.dirname(sys.executable), os.environ["PATH"]])
    command = [*RUNNERS[language], "recipe"]
    done = subprocess.run(command, cwd=tmp_path, env=os.environ | {"PATH": path}, capture_output=True, text=True)
    assert (done.returncode, done.stdout) == (0, output), done.stderr
