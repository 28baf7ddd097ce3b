"""misdc-plot draws what the files hold."""

import re
import runpy
import sys

import pytest
from programs import BUILD
from runs import SMALL, VERSION_1, flame

matplotlib = pytest.importorskip("matplotlib")


@pytest.fixture
def plot(tmp_path, monkeypatch):
    """Runs it in this process, to import matplotlib once, and gives the picture's texts."""

    def texts(*words):
        monkeypatch.chdir(tmp_path)
        monkeypatch.setattr(sys, "argv", ["misdc-plot", *map(str, words), "-o", "out.svg"])
        with matplotlib.rc_context({"svg.fonttype": "none"}):
            runpy.run_path(str(BUILD / "bin" / "misdc-plot"), run_name="__main__")
        return re.findall(r">([^<>]+)</text>", (tmp_path / "out.svg").read_text(encoding="utf-8"))

    return texts


def test_profiles_histories_and_drift(plot):
    assert {"H2O", "OH", "temperature (K)"} <= set(plot(VERSION_1))
    assert "H2O" not in plot("profiles", VERSION_1, "--species", "ho2", "--frame", 0)
    assert "flame speed (m/s)" in plot("history", VERSION_1)
    assert "version1.h5, 64 cells" in plot("drift", VERSION_1)


def test_convergence_shows_fourth_order(plot, tmp_path):
    for cells in (64, 128, 256):
        flame(tmp_path, *SMALL, "-da_grid_x", cells, "-ts_misdc_sweeps", 6, "-flame_output", f"{cells}.h5")
    (label,) = (text for text in plot("convergence", "256.h5", "64.h5", "128.h5") if text.startswith("T, order"))
    assert float(label.split()[-1]) == pytest.approx(4, abs=0.3)
    with pytest.raises(SystemExit, match="doubling"):
        plot("convergence", "64.h5", "256.h5")


def test_tables_keep_their_text(plot, tmp_path):
    (tmp_path / "_s.csv").write_text("phi,flame_speed,speed_error,status\n0.1,,,no flame\n1,0.3,1e-4,ok\n")
    assert {"equivalence ratio", "_s.csv", "no flame"} <= set(plot("_s.csv"))
    (tmp_path / "r.csv").write_text('reaction,equation,sensitivity\n1,"A$_{ + B$ = C,D",-0.5\n2,E = F,0.1\n')
    shown = plot("r.csv", "--top", 1)
    assert "A$_{ + B$ = C,D" in shown and "E = F" not in shown


@pytest.mark.parametrize(
    "words, message",
    [(("absent.h5",), "no file absent.h5"), ((VERSION_1, "--frame", 9), "2 frames"), ((__file__,), "not an HDF5")],
)
def test_bad_input_gets_a_message(plot, words, message):
    with pytest.raises(SystemExit, match=message):
        plot(*words)
