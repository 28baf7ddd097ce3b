"""The README's shell commands, run in order in what looks like a built checkout."""

import re
import subprocess

from programs import BUILD, SOURCE

# These would start the tests again, change this build or install packages. test_distribution.py covers building.
LEFT_OUT = re.compile(r"\b(tests/(run|matrix)|ci/run|sudo|apt(-get)?|pip|git clone|cmake|cpack|ctest)\b")


def commands():
    blocks = re.findall(r"^ *```sh\n(.*?)^ *```", (SOURCE / "README.md").read_text(), re.MULTILINE | re.DOTALL)
    lines = "".join(blocks).replace("\\\n", " ").splitlines()
    return [line for line in lines if line.strip() and not LEFT_OUT.search(line.split(" #")[0])]


def test_commands_run(tmp_path):
    for name in ("docs", "examples", "include", "share"):
        (tmp_path / name).symlink_to(SOURCE / name)
    (tmp_path / "build").symlink_to(BUILD)
    script = "\n".join(commands())
    assert "examples/run" in script
    done = subprocess.run(["bash", "-exo", "pipefail", "-c", script], cwd=tmp_path, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr


def test_links_lead_somewhere():
    for page in (SOURCE / "README.md", *(SOURCE / "docs").rglob("*.md")):
        prose = re.sub(r"```.*?```|`[^`\n]*`", "", page.read_text(), flags=re.DOTALL)
        for target in re.findall(r"\]\((?!\w+:)([^)#\s]+)", prose):
            assert (page.parent / target).exists(), f"{page.name} links to {target}"
