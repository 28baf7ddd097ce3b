#!/usr/bin/env python3
"""Plots the table of linear-analysis: build/bin/linear-analysis | examples/linear-analysis.py regions.png"""

import sys

import numpy as np
from matplotlib.figure import Figure

PANELS = {
    "theta": "MISDC: θ",
    "earlier_theta": "Earlier method: θ",
    "radius": "MISDC: spectral radius",
    "earlier_radius": "Earlier method: spectral radius",
}

if len(sys.argv) != 2 or sys.argv[1].startswith("-"):
    sys.exit(__doc__)
table = np.genfromtxt(sys.stdin, delimiter=",", names=True)
table = table.reshape(round(table.size**0.5), -1)
d, r = np.arcsinh(table["d"]), np.arcsinh(table["r"])
ticks = [sign * 10**power for sign in (-1, 1) for power in range(9)] + [0]

figure = Figure(figsize=(9, 8), layout="constrained")
panels = figure.subplots(2, 2, sharex=True, sharey=True)
for axes, (column, title) in zip(panels.flat, PANELS.items(), strict=True):
    values = np.minimum(table[column], 2)
    shades = axes.contourf(d, r, values, levels=np.linspace(0, 1, 11), cmap="viridis")
    axes.contour(d, r, values, levels=[1], colors="black", linewidths=1)
    axes.set_xticks(np.arcsinh(ticks), [str(tick) for tick in ticks])
    axes.set_yticks(np.arcsinh(ticks), [str(tick) for tick in ticks])
    axes.set(title=title, xlabel="d Δt", ylabel="r Δt", xlim=(d.min(), d.max()), ylim=(r.min(), r.max()))
    axes.label_outer()
figure.colorbar(shades, ax=panels, shrink=0.6, label="white: above 1")
figure.suptitle("Convergence of the sweeps on u' = d u + r u")
figure.savefig(sys.argv[1], dpi=100)
