"""clang-tidy on each C file of the build."""

import json
import os
import subprocess
from concurrent.futures import ThreadPoolExecutor

from programs import BUILD


def test_clang_tidy(tmp_path):
    # A kernel is built for each instruction set. It is checked once, for the last of them.
    commands = {entry["file"]: entry for entry in json.loads((BUILD / "compile_commands.json").read_text())}
    assert commands
    (tmp_path / "compile_commands.json").write_text(json.dumps(list(commands.values())))

    def complaints(file):
        done = subprocess.run(["clang-tidy", "--quiet", "-p", tmp_path, file], capture_output=True, text=True)
        return done.stdout + done.stderr if done.returncode else ""

    with ThreadPoolExecutor(os.cpu_count()) as pool:
        found = "".join(pool.map(complaints, commands))
    assert not found, found
