"""The paper's three flames, run from the reference states."""

import json
from dataclasses import dataclass

import h5py
import numpy as np
from programs import SHARED, run

PAPER_METHOD = ("-ts_misdc_sweeps", 8, "-ts_misdc_predictor", "copy", "-ts_misdc_weights", "euler")


@dataclass(frozen=True)
class Case:
    name: str
    files: tuple
    end: float
    steps: int  # on 128 cells

    def options(self, cells):
        names = ("-gas_mechanism", "-gas_thermo", "-gas_transport")
        gas = [
            word for name, file in zip(names, self.files, strict=False) for word in (name, SHARED / "mechanisms" / file)
        ]
        initial = SHARED / "flames" / f"{self.name}-initial.h5"
        return ("-flame_case", self.name, *gas, "-flame_initial", initial, "-da_grid_x", cells)

    def paper_step(self, cells):
        return ("-ts_dt", repr(self.end / round(self.steps * cells / 128)))


CASES = {
    case.name: case
    for case in (
        Case("hydrogen", ("h2/mechanism.inp", "h2/therm.dat"), 1.6e-3, 33),
        Case("methane", ("gri30/grimech30.dat", "gri30/thermo30.dat", "gri30/transport.dat"), 8e-4, 40),
        Case("dme", ("dme39/chem.inp", "dme39/therm.dat", "dme39/tran.dat"), 3.2e-4, 40),
    )
}


def last_frame(path):
    """Each profile by its name, a mass fraction by its species'."""
    with h5py.File(path) as file:
        frame = {name: file[name][-1] for name in ("T", "rho", "rhoh", "p_eos", "U", "time") if name in file}
        if "Y" in file:
            frame.update(zip(file["species"].asstr()[:], file["Y"][-1].T, strict=False))
    return frame


def run_flame(folder, *options, ranks=1, program="misdc-flame"):
    """The last frame, with the summary's entries."""
    output, summary = folder / "flame.h5", folder / "flame.json"
    run(program, *options, "-flame_output", output, "-flame_summary", summary, ranks=ranks)
    return json.loads(summary.read_text()) | last_frame(output)


def distance(coarse, fine):
    """The paper's L1 norm: the mean of |coarse - averaged fine|."""
    return float(np.mean(np.abs(coarse - fine.reshape(len(coarse), -1).mean(axis=1))))
