"""`cmake --install`, and a project that uses what it installed."""

import subprocess
from pathlib import Path

from conftest import PROGRAM, ROOT, example


def call(*command, status=0):
    done = subprocess.run(list(map(str, command)), capture_output=True, text=True, check=False)
    assert done.returncode == status, done.stdout + done.stderr
    return done


def test_outside_project_finds_the_package_and_runs_a_study():
    prefix = Path("prefix").resolve()
    call("cmake", "--install", Path(PROGRAM).parent, "--prefix", prefix)
    assert sorted(path.name for path in prefix.glob("include/**/*.hpp")) == ["arcsweep.hpp", "error.hpp"]
    call("cmake", "-S", ROOT / "tests" / "outside", "-B", "outside", "-G", "Ninja", f"-DCMAKE_PREFIX_PATH={prefix}")
    call("cmake", "--build", "outside")
    # Radenkovic and Borkovic, Table 1.
    assert call("outside/outside", example("circular-ring")).stdout == "-894.5114021\n3 ok\n"
    assert "complete" in call(prefix / "bin" / "arcsweep", "info", "ring.h5").stdout
    assert "this file exists" in call("outside/outside", example("circular-ring"), status=2).stderr


def test_missing_library_is_named_by_its_package():
    done = call("cmake", "-S", ROOT, "-B", "lacking", "-G", "Ninja", "-DCMAKE_DISABLE_FIND_PACKAGE_Eigen3=ON", status=1)
    assert "apt-get install libeigen3-dev" in " ".join(done.stderr.split())
