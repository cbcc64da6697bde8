import os
import subprocess
import time
from pathlib import Path

import h5py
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


def springs(count):
    """A study whose cases are slow, and whose file is small."""
    settings = (
        f"sample.count={count}",
        "analysis={method = 'gauss', elements = 1500, points = 3}",
        "output.quantities=['displacement']",
    )
    return (example("sampled-springs"), *(f"--set={setting}" for setting in settings))


def start(*arguments, launcher=()):
    return subprocess.Popen([*launcher, PROGRAM, *map(str, arguments)], stderr=subprocess.PIPE, text=True)


def wait_for_cases(path, process, more_than=0, seconds=60):
    deadline = time.monotonic() + seconds
    while time.monotonic() < deadline:
        if Path(path).exists():
            with h5py.File(path, locking=False) as file:
                if (file["status"][...] == 0).sum() > more_than:
                    return
        assert process.poll() in (None, 0), process.stderr.read()
        time.sleep(0.01)
    raise TimeoutError


def assert_same_results(path, other):
    with h5py.File(path) as first, h5py.File(other) as second:
        assert list(first) == list(second)
        for name, dataset in first.items():
            if dataset.dtype.kind != "O":
                assert dataset[...].tobytes() == second[name][...].tobytes(), name


@pytest.fixture(scope="session")
def long(tmp_path_factory):
    """Arguments that keep one core busy for about three seconds, which leaves time to interrupt it."""
    before = os.times().children_user
    arcsweep("run", *springs(1000), "-o", tmp_path_factory.mktemp("trial") / "trial.h5")
    return springs(round(3500 / (os.times().children_user - before)))


@pytest.fixture(scope="session")
def whole(tmp_path_factory, long):
    """That study, never interrupted."""
    path = tmp_path_factory.mktemp("whole") / "whole.h5"
    arcsweep("run", *long, "-o", path)
    return path


@pytest.fixture(autouse=True)
def in_scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
