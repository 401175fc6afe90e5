"""Real editors, each in an empty home. `.ci/tools` names them, and `xcontrol` must be on the PATH."""

import os
import shutil
import subprocess
import time
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
SCRIPT = "#!/bin/sh\nxtb ethanol.xyz --chrg=-2\n"


class Home:
    def __init__(self, path):
        self.path = path
        self.work = path / "work"
        shutil.copytree(ROOT / "examples", self.work)
        (self.work / "faulty.sh").write_text(SCRIPT)
        self.env = {"HOME": str(path), "PATH": os.environ["PATH"], "LANG": "C.UTF-8"}

    def run(self, *command):
        done = subprocess.run(command, env=self.env, cwd=self.work, capture_output=True, text=True, check=False)
        assert done.returncode == 0, done.stdout + done.stderr
        return done.stdout

    def wait(self, look, is_good, seconds=60):
        end = time.monotonic() + seconds
        while not is_good(seen := look()):
            assert time.monotonic() < end, seen
            time.sleep(0.1)
        return seen


@pytest.fixture
def home(tmp_path):
    return Home(tmp_path)
