"""How much a flame's step communicates, counted at MPI's profiling interface."""

import os
import re

from programs import BUILD, run


def count(options, steps, ranks):
    environment = os.environ | {"LD_PRELOAD": str(BUILD / "lib/libcount_messages.so")}
    quiet = ("-flame_monitor", 0, "-flame_checkpoint_seconds", 1e6, "-ts_max_steps", steps)
    output = run("misdc-flame", *options, *quiet, ranks=ranks, env=environment).stdout
    return [int(number) for number in re.search(r"messages (\d+) collectives (\d+)", output).groups()]


def per_step(*options, ranks=2):
    """Messages to one neighbour, and collectives."""
    return [(more - fewer) / 4 for fewer, more in zip(count(options, 2, ranks), count(options, 6, ranks), strict=False)]
