import itertools
import json
import os
import shutil
import signal
import subprocess
import time
from pathlib import Path

COLOURS = {"syntax": {"keyword": {"color": "#ff00ff"}}, "error": "#00ffff"}
SETTINGS = {
    "telemetry": {"diagnostics": False, "metrics": False},
    "auto_update": False,
    "auto_install_extensions": {"html": False},
    "disable_ai": True,
    "title_bar": {"show_sign_in": False},
    "server_url": "http://127.0.0.1:9",
    "session": {"trust_all_worktrees": True},
    "cursor_blink": False,
    "theme_overrides": {name: COLOURS for name in ["One Dark", "One Light"]},
}
# Without a network, and as an ordinary user. With Composite the window stays black.
SESSION = """
ip link set lo up
Xvfb -displayfd 3 -noreset -nolisten tcp -extension Composite -screen 0 900x520x24 3> ~/display &
until [ -s ~/display ]; do sleep 0.1; done
export DISPLAY=:$(cat ~/display) ZED_ALLOW_EMULATED_GPU=1 XDG_CACHE_HOME=~/.cache
unshare --user --map-user=1000 --map-group=1000 "$0/lib/zed/zed-editor" . > ~/output 2>&1 &
while read -r command; do sh -c "$command"; done
"""


def test_zed_shows_colours_and_diagnostics(home):
    home.run("xcontrol", "setup", "zed")
    (home.path / ".config/zed").mkdir(parents=True)
    (home.path / ".config/zed/settings.json").write_text(json.dumps(SETTINGS))
    spy = home.path / "bin/xcontrol"
    spy.parent.mkdir()
    spy.write_text(f'#!/bin/sh\n"{shutil.which("xcontrol")}" "$@" | tee -a ~/answers\n')
    spy.chmod(0o755)
    home.env["PATH"] = f"{spy.parent}:{home.env['PATH']}"
    (home.path / ".profile").write_text(f'export PATH="{home.env["PATH"]}"\n')
    zed = os.environ["ZED"]
    tries = itertools.count()

    def read(name):
        return lambda: "".join(path.read_text(errors="replace") for path in home.path.glob(name))

    def do(command):
        session.stdin.write(command + "\n")
        session.stdin.flush()

    def show(name):
        done = home.path / f"{name}.shown"
        do(f"unshare --user --map-user=1000 --map-group=1000 {zed}/bin/zed --add {name}; touch {done}")
        home.wait(done.exists, bool)

    def answers_to_a_new_script():
        """A file that is opened before the extension has loaded gets no server, so each try needs another."""
        if not read("answers")():
            show(Path(shutil.copy(home.work / "faulty.sh", home.work / f"faulty-{next(tries)}.sh")).name)
            time.sleep(2)
        return read("answers")()

    def keyword_and_error_pixels():
        do("import -window root -depth 8 ~/new.rgb && mv ~/new.rgb ~/screen.rgb")
        screen = b"".join(path.read_bytes() for path in home.path.glob("screen.rgb"))
        pixels = list(zip(screen[::3], screen[1::3], screen[2::3]))
        # A wavy line is thin, so its colour is mixed with the page's.
        return [pixels.count((255, 0, 255)), sum(red < 150 and min(green, blue) > 240 for red, green, blue in pixels)]

    command = ["unshare", "--net", "sh", "-c", SESSION, zed]
    with subprocess.Popen(
        command, env=home.env, cwd=home.work, stdin=subprocess.PIPE, text=True, start_new_session=True
    ) as session:
        try:
            home.wait(read("output"), lambda text: "extensions updated" in text, 120)
            home.wait(answers_to_a_new_script, lambda text: "dropped-word" in text, 120)
            show("faulty.inp")
            home.wait(read("answers"), lambda text: "wrong-operator" in text, 120)
            home.wait(keyword_and_error_pixels, lambda counts: min(counts) > 20)
            if folder := os.environ.get("SCREENSHOTS"):
                screen, picture = home.path / "screen.rgb", Path(folder) / "zed.png"
                home.run("convert", "-size", "900x520", "-depth", "8", str(screen), str(picture))
        finally:
            os.killpg(session.pid, signal.SIGKILL)
