import json
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[3]


@pytest.fixture
def root():
    return ROOT


@pytest.fixture
def command():
    """What the command answers, without what may differ between two runs."""

    def run(*arguments):
        jab = [sys.executable, "-m", "jabcluster"]
        printed = subprocess.run([*jab, *arguments, "--json"], cwd=ROOT, capture_output=True, check=True)
        return {name: value for name, value in json.loads(printed.stdout).items() if name != "execution"}

    return run
