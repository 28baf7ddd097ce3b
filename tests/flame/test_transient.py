"""Flames that nobody has tuned: ignition, a varying inlet, long runs, and grids or steps that are out of bounds."""

import json
import math

import h5py
import numpy as np
import pytest
from cases import distance, last_frame, run_flame
from programs import SOURCE, run, slow

HYDROGEN = ("-gas_mechanism", "hydrogen.yaml", "-flame_fuel", "H2", "-flame_phi", 0.5)
METHANE = ("-gas_mechanism", "gri30.yaml", "-flame_fuel", "CH4")
HOT_SPOT = ("-flame_initial", SOURCE / "examples/hot-spot.csv")


def steady_speed(folder, *mixture):
    return run_flame(folder, *mixture, "-flame_steady")["flame_speed"]


@slow
@pytest.mark.parametrize("mixture, end", [(HYDROGEN, 6e-3), (METHANE, 5e-3)], ids=["hydrogen", "methane"])
def test_a_hot_spot_settles_to_the_steady_speed(tmp_path, mixture, end):
    flame = run_flame(tmp_path, *mixture, *HOT_SPOT, "-ts_max_time", end)
    assert flame["flame_speed"] == pytest.approx(steady_speed(tmp_path, *mixture), rel=0.01)
    assert not flame["warnings"]


def test_a_jump_in_temperature_is_spread_and_ignites(tmp_path):
    (tmp_path / "jump.csv").write_text("x,T\n0,300\n0.002,300\n0.002001,2000\n0.003,2000\n0.003001,300\n0.005,300\n")
    options = ("-flame_initial", tmp_path / "jump.csv", "-da_grid_x", 96, "-ts_max_time", 3e-4)
    flame = run_flame(tmp_path, *HYDROGEN, *options)
    assert flame["warnings"][0].startswith("at t = 0 s the initial profile is sharper")
    assert flame["H2"][-1] < 0.05 * flame["H2"][0]
    assert flame["max_drift"] < 10


@slow
def test_a_varying_inlet_keeps_the_fourth_order(tmp_path):
    """The inlet leaves its first state smoothly, and that state has had time to fit the boundaries."""
    problem = (*HYDROGEN, "-flame_length", 0.004, "-flame_inlet_velocity", 0.57)
    run("misdc-flame", *problem, "-da_grid_x", 256, "-ts_max_time", 1e-3, "-flame_output", tmp_path / "start.h5")
    t = np.linspace(0, 1e-3, 401)
    wave = np.sin(np.pi * t / 1e-3) ** 4
    table = np.column_stack([t, 0.57 + 0.3 * wave, 300 + 100 * wave, 0.5 + 0.1 * wave])
    np.savetxt(tmp_path / "inlet.csv", table, delimiter=",", header="time,velocity,T,phi", comments="")
    problem += ("-flame_initial", tmp_path / "start.h5", "-flame_inlet_table", tmp_path / "inlet.csv")
    flames = [run_flame(tmp_path, *problem, "-ts_max_time", 7e-4, "-da_grid_x", n) for n in (64, 128, 256)]
    assert np.max(flames[-1]["T"][:30]) > 350
    for name in ("T", "rho", "H2", "OH"):
        coarse, fine = (distance(a[name], b[name]) for a, b in zip(flames, flames[1:], strict=False))
        assert math.log2(coarse / fine) > 3.7, name


@slow
def test_a_long_run_does_not_drift(tmp_path):
    options = ("-da_grid_x", 64, "-ts_max_time", 0.05, "-flame_output_interval", 0.005)
    flame = run_flame(tmp_path, *HYDROGEN, *options)
    with h5py.File(tmp_path / "flame.h5") as file:
        drift = np.max(np.abs(file["p_eos"][:] - 101325), axis=1)
    assert flame["steps"] > 5000
    assert flame["flame_speed"] == pytest.approx(steady_speed(tmp_path, *HYDROGEN), rel=0.01)
    assert max(drift[6:]) < 1.5 * max(drift[1:6]) < 5


def test_the_sweeps_converge_on_a_fine_grid(tmp_path):
    """Diffusion is some hundred times stiffer than the step here."""
    flame = run_flame(tmp_path, "-flame_case", "hydrogen", "-da_grid_x", 4096, "-ts_max_steps", 40)
    inside = flame["p_eos"][100:-100]
    assert np.max(np.abs(inside - 101325)) < 0.01
    assert flame["sweeps"] < 5 * flame["steps"]


def test_too_long_a_step_is_cut(tmp_path):
    usual, long = (run_flame(tmp_path, "-flame_case", "hydrogen", *options) for options in ((), ("-flame_cfl", 2)))
    assert distance(usual["T"], long["T"]) < 0.5
    assert long["flame_speed"] == pytest.approx(usual["flame_speed"], rel=0.01)


@pytest.mark.parametrize(
    "options, remedy", [(("-da_grid_x", 32), "-da_grid_x"), (("-ts_dt", 8e-4), "-ts_dt")], ids=["cells", "step"]
)
def test_a_hopeless_run_says_so_and_keeps_its_last_good_state(tmp_path, options, remedy):
    files = ("-flame_output", "flame.h5", "-flame_summary", "flame.json")
    done = run("misdc-flame", "-flame_case", "hydrogen", *options, *files, check=False, cwd=tmp_path)
    assert done.returncode == 1
    assert remedy in done.stderr.splitlines()[-1]
    assert np.all(np.isfinite(last_frame(tmp_path / "flame.h5")["T"]))
    assert not json.loads((tmp_path / "flame.json").read_text())["completed"]


def test_the_embedded_example_runs():
    assert "speed" in run("embedded-flame", ranks=2).stdout
