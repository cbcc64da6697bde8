"""Shards, MPI, and small files to share."""

import os
import signal
import subprocess
from pathlib import Path

import pytest
import xarray as xr
from conftest import PROGRAM, ROOT, arcsweep, assert_same_results, example, springs, start, wait_for_cases

GRID = (example("thick-helix"), "--set", "output.quantities=['curviness', 'displacement']")


def mpirun(ranks):
    """Ranks on this machine, which talk through shared memory."""
    return ("mpirun", "--allow-run-as-root", "--oversubscribe", "--mca", "btl", "self,vader", "-n", str(ranks))


def test_shards_merge_into_the_whole():
    arcsweep("run", *GRID, "-o", "whole.h5")
    for index in (1, 2, 3):
        arcsweep("run", *GRID, "--shard", f"{index}/3", "--threads", index)
    arcsweep("merge", *(f"thick-helix.{index}-of-3.h5" for index in (3, 1, 2)), "-o", "merged.h5")
    assert_same_results("merged.h5", "whole.h5")


def test_merge_refuses_what_does_not_belong():
    ring = example("circular-ring")
    for name, options in {
        "1": ["--shard", "1/2"],
        "2": ["--shard", "2/2"],
        "third": ["--shard", "2/3"],
        "whole": [],
        "other": ["--shard", "2/2", "--set", "material.E=2"],
    }.items():
        arcsweep("run", ring, "-o", f"{name}.h5", *options)
    for names, message in {
        "1": "missing shard 2",
        "1 2 2": "repeated",
        "1 third": "third.h5",
        "1 other": "other.h5",
        "1 whole": "not a shard",
    }.items():
        assert message in arcsweep("merge", *(f"{name}.h5" for name in names.split()), "-o", "x.h5", status=2).stderr
    assert not Path("x.h5").exists()


def test_merge_refuses_an_unfinished_shard(long):
    process = start("run", *long, "--shard", "1/1", "-o", "1.h5", "--threads", 1)
    wait_for_cases("1.h5", process)
    process.terminate()
    process.wait()
    assert "--resume" in arcsweep("merge", "1.h5", "-o", "x.h5", status=2).stderr


def test_slurm_script_runs_its_share():
    for task in (1, 2):
        variables = {"SLURM_ARRAY_TASK_ID": str(task), "SLURM_ARRAY_TASK_MAX": "2", "ARCSWEEP": PROGRAM}
        subprocess.run(
            [ROOT / "scripts" / "slurm-array", example("chain-ring")], env=os.environ | variables, check=True
        )
    assert "Merged 2 shards" in arcsweep("merge", *Path().glob("*.h5"), "-o", "all.h5").stdout


def test_two_ranks_give_what_one_does():
    arcsweep("run", *GRID, "-o", "one.h5")
    assert "with 2 ranks" in arcsweep("run", *GRID, "-o", "two.h5", launcher=mpirun(2)).stderr
    assert_same_results("two.h5", "one.h5")
    assert arcsweep("run", *GRID, "-o", "two.h5", launcher=mpirun(2), status=2).stderr.count("this file exists") == 1


def test_ranks_resume_under_another_count(long):
    long = springs(2 * int(long[1].rpartition("=")[2]))
    arcsweep("run", *long, "-o", "whole.h5")
    process = start("run", *long, "-o", "out.h5", "--threads", 1, launcher=mpirun(2))
    wait_for_cases("out.h5", process)
    subprocess.run(["pkill", f"-{signal.SIGKILL.value}", "-P", str(process.pid)], check=True)
    process.communicate()
    assert "were in the file already" in arcsweep("run", *long, "-o", "out.h5", "--resume", launcher=mpirun(3)).stderr
    assert_same_results("out.h5", "whole.h5")


@pytest.mark.parametrize("engine", ["netcdf4", "h5netcdf"])
def test_export_selects_and_compresses(engine):
    arcsweep("run", example("elliptical-arch"), "--set", "h={from = 0.1, to = 0.6, count = 501}")
    selection = ("--select", "model=timoshenko", "--select", "h=0.1995:0.4005")
    arcsweep("export", "elliptical-arch.h5", "-o", "plain.h5", *selection)
    arcsweep("export", "elliptical-arch.h5", "-o", "small.h5", *selection, "--compress")
    assert Path("small.h5").stat().st_size < 0.8 * Path("plain.h5").stat().st_size
    with xr.open_dataset("elliptical-arch.h5") as everything, xr.open_dataset("small.h5", engine=engine) as small:
        xr.testing.assert_equal(small, everything.sel(model=["timoshenko"], h=slice(0.1995, 0.4005)))
