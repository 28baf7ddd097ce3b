"""The hot spot and the oscillating inlet, as docs/flames.md runs them."""

import re

import numpy as np
import pytest
from programs import SOURCE, run, slow
from runs import load, output, summary

HYDROGEN = ("-gas_mechanism", "hydrogen.yaml", "-flame_fuel", "H2")


def test_the_hot_spot_ignites_and_its_leaving_front_draws_no_warning(tmp_path):
    options = ("-flame_initial", SOURCE / "examples" / "hot-spot.csv", "-flame_output_interval", 1e-5)
    lit = summary(tmp_path, *HYDROGEN, "-flame_phi", 0.5, *options, "-ts_max_time", 3e-4, "-flame_output", "out.h5")
    assert lit["burnt_temperature"] > 1700 and lit["warnings"] == []


@slow
def test_the_oscillating_inlet_agrees_with_a_table(tmp_path):
    frames = ("-flame_output_interval", 1.25e-4)
    options = ("-frequency", 200, "-periods", 2, *frames, "-flame_output", "function.h5")
    printed = run("oscillating-inlet", *options, cwd=tmp_path).stdout
    mean, gain, phase = map(float, re.search(r"speed (\S+) m/s, gain (\S+), phase (\S+) ", printed).groups())

    rows = "".join(f"{t:.17g},{0.4 + 0.02 * np.sin(400 * np.pi * t):.17g}\n" for t in np.linspace(0, 0.01, 101))
    (tmp_path / "inlet.csv").write_text("time,phi\n" + rows)
    table = output(tmp_path, *HYDROGEN, "-flame_inlet_table", "inlet.csv", "-ts_max_time", 0.01, *frames)
    assert load(tmp_path / "function.h5")["flame_speed"] == pytest.approx(table["flame_speed"], rel=1e-5)

    harmonics = np.fft.rfft(table["flame_speed"][40:80]) / 40  # of the second period
    response = 2j * harmonics[1] / harmonics[0] / 0.05
    assert mean == pytest.approx(harmonics[0].real, rel=2e-3)
    assert abs(gain * np.exp(1j * np.radians(phase)) - response) < 0.05 * gain
