"""An inlet that varies in time, from a CSV table."""

import numpy as np
import pytest
from programs import refusal
from runs import GRID, SMALL, flame, load, output

TABLE = ("-flame_inlet_table", "inlet.csv")
FRAMES = ("-flame_output_interval", 1e-4)


def velocity(t):
    return 0.1 + 0.05 * np.sin(2 * np.pi * t / 1e-3)


def test_the_inlet_follows_the_table_and_survives_a_restart(tmp_path):
    rows = "".join(f"{t:.17g},{velocity(t):.17g},{298 + 1e4 * t:.17g}\n" for t in np.linspace(0, 1.2e-3, 42))
    (tmp_path / "inlet.csv").write_text("t,U,T\n" + rows)
    whole = output(tmp_path, *SMALL, *TABLE, *FRAMES)
    # A spline's error at these knots is 5/384 (2 pi h / period)^4 of the amplitude; straight lines would leave 2e-4.
    assert whole["U"][:, 0] == pytest.approx(velocity(np.minimum(whole["time"], 1.2e-3)), abs=2e-6)

    flame(tmp_path, *SMALL, *TABLE, *FRAMES, "-ts_max_steps", 9, "-flame_output", "part.h5")
    (tmp_path / "inlet.csv").unlink()
    flame(tmp_path, "-flame_restart", "part.h5")
    assert np.array_equal(load(tmp_path / "part.h5")["rhoY"][-1], whole["rhoY"][-1])


@pytest.mark.parametrize(
    "table, hydrogen",
    [
        ("time,temperature,phi\n0,298,0.3\n1e-4,320,0.5\n", 2.016 / (2.016 + 31.998 + 3.76 * 28.014)),
        ("time,temperature,Y H2,Remarks\n0,298,0.01,lean\n1e-4,320,0.02,\n", 0.02),
        ("\ufeffRun 4\r\nTIME (ms);Temp;x_h2;x_o2;x_n2\r\n;;\r\n0;298;1;1;2\r\n0,1;320;0,5;0,5;0\r\n", 2.016 / 34.014),
    ],
)
def test_the_last_row_flushes_a_cold_domain(tmp_path, table, hydrogen):
    (tmp_path / "inlet.csv").write_bytes(table.encode())
    (tmp_path / "cold.csv").write_text("x,T\n0,298\n1,298\n")
    options = ("-flame_initial", "cold.csv", "-flame_length", 0.001, "-da_grid_x", 16, "-flame_inlet_velocity", 1)
    data = output(tmp_path, *GRID, *TABLE, *options, "-ts_max_time", 5e-3)
    assert data["Y"][-1, :, data["species"].index("H2")] == pytest.approx(hydrogen, rel=1e-4)
    assert data["T"][-1] == pytest.approx(320, rel=1e-4)


@pytest.mark.parametrize(
    "table, message",
    [
        ("time,velocty\n0,1\n", "nearest name is velocity"),
        ("time;phi;velocty\n0;1;,5\n", "nearest name is velocity"),
        ("velocity,phi\n1,1\n", "no column time"),
        ("time,velocity\n0,1\n1,-1\n", "outside"),
        ("time,phi,Y_H2\n0,1,0.1\n", "not both"),
    ],
)
def test_a_faulty_table(tmp_path, table, message):
    (tmp_path / "inlet.csv").write_text(table)
    assert message in refusal("misdc-flame", *SMALL, *TABLE, cwd=tmp_path)
