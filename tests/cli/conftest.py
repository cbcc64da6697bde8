import os
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
PROGRAM = os.environ.get("ARCSWEEP", str(ROOT / "build" / "arcsweep"))


def example(name):
    return ROOT / "examples" / f"{name}.toml"


def arcsweep(*arguments, status=0, launcher=(), **options):
    command = [*launcher, PROGRAM, *map(str, arguments)]
    done = subprocess.run(command, capture_output=True, text=True, timeout=300, check=False, **options)
    assert done.returncode == status, done.stderr
    return done


@pytest.fixture(autouse=True)
def in_scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
