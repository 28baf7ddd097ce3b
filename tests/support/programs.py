"""Where the built programs and the reference data are, and how tests run them."""

import os
import subprocess
from pathlib import Path

import pytest

SOURCE = Path(__file__).resolve().parents[2]
BUILD = Path(os.environ.get("MISDC_BUILD", SOURCE / "build"))
SHARED = SOURCE.parent / "shared"
JOBS = int(os.environ.get("CMAKE_BUILD_PARALLEL_LEVEL", len(os.sched_getaffinity(0))))

needs_shared = pytest.mark.skipif(not SHARED.is_dir(), reason="the reference data in ../shared is absent")
slow = pytest.mark.skipif(bool(os.environ.get("MISDC_QUICK")), reason="a long run, which `tests/run quick` leaves out")


def command(program, *options, ranks=1):
    """A program of build/bin, or any other by its full path, with its launcher."""
    launcher = [os.environ.get("MISDC_MPIEXEC", "mpiexec"), "-n", str(ranks)] if ranks > 1 else []
    return [*launcher, str(BUILD / "bin" / program), *map(str, options)]


def run(program, *options, ranks=1, check=True, timeout=500, **keywords):
    done = subprocess.run(
        command(program, *options, ranks=ranks), capture_output=True, text=True, timeout=timeout, **keywords
    )
    assert "Sanitizer" not in done.stderr and "runtime error:" not in done.stderr, done.stderr
    assert not check or done.returncode == 0, done.stdout + done.stderr
    return done


def refusal(program, *options, **keywords):
    """The message of a run that must fail, without a stack trace."""
    done = run(program, *options, check=False, **keywords)
    assert done.returncode != 0, done.stdout
    assert "PETSC ERROR" not in done.stderr, done.stderr
    return done.stderr
