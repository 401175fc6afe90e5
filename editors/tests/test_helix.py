import contextlib
import os
import re

import pytest

THEME = """keyword = "#ff0001"
"variable.other.member" = "#00ff02"
"ui.selection" = { modifiers = ["reversed"] }
"""


class Helix:
    def __init__(self, home, program):
        self.home, self.program = home, program

    def tmux(self, *arguments):
        return self.home.run("tmux", "-S", str(self.home.path / "tmux"), *arguments)

    def open(self, place):
        self.tmux("new-session", "-d", "-x", "200", "-y", "30", self.program, place)
        self.see("NOR")

    def type(self, *keys):
        for key in keys:
            self.tmux("send-keys", key)
            if key == "Escape":
                # With a key right behind it, it would be Alt.
                self.see("NOR")

    def see(self, pattern):
        return self.home.wait(lambda: self.tmux("capture-pane", "-pe"), lambda text: re.search(pattern, text))

    def saved(self, name, is_good):
        self.type(":w", "Enter")
        return self.home.wait(lambda: self.read(name), is_good)

    def read(self, name):
        """While it saves, Helix moves the file away."""
        with contextlib.suppress(FileNotFoundError):
            return (self.home.work / name).read_text()
        return ""


@pytest.fixture(params=["HELIX_25", "HELIX_24"])
def helix(home, request):
    home.run("xcontrol", "setup", "helix")
    config = home.path / ".config/helix"
    (config / "themes").mkdir()
    (config / "themes/test.toml").write_text(THEME)
    (config / "config.toml").write_text('theme = "test"\n[editor]\ntrue-color = true\nauto-completion = false\n')
    editor = Helix(home, os.environ[request.param])
    yield editor
    editor.tmux("kill-server")


def test_an_input_gets_colours_diagnostics_and_a_fix(helix):
    helix.open("faulty.inp:4:18")
    helix.see(r"38;2;255;0;1m\$scan")
    helix.see(r"38;2;0;255;2m *distance")
    helix.see("takes `=`")
    helix.type("Space", "a")
    # Only the menu has these words. The fix's own title is in the diagnostic too.
    helix.see("Fix all that is safe")
    helix.type("Enter")
    helix.saved("faulty.inp", lambda text: "force constant=0.5" in text)


def test_a_job_script_gets_diagnostics(helix):
    helix.open("faulty.sh:2:18")
    helix.see("in silence")


def test_typed_groups_do_not_wander_to_the_right(helix):
    (helix.home.work / "new.inp").write_text("")
    helix.open("new.inp")
    lines = ["$opt", "maxcycle=5", "$scc", "temp=500", "$md", "time=1", "$end"]
    helix.type("i", *[key for line in lines for key in (line, "Enter")])
    helix.see(r"\$end")
    helix.type("Escape")
    rows = helix.tmux("capture-pane", "-p").splitlines()
    options = [re.search("(maxcycle|temp|time)=", row) for row in rows]
    assert len({option.start() for option in options if option}) == 1
    helix.saved("new.inp", lambda text: "$md\n   time=1\n" in text)


@pytest.mark.parametrize("body", ["   maxcycle=5\n   microcycle=5\n   # why\n   hlow=0.1\n", "   hlow=0.1\n"])
def test_inside_a_group_is_all_its_lines(helix, body):
    (helix.home.work / "a.inp").write_text(f"$opt\n{body}$end\n")
    helix.open("a.inp:2:6")
    helix.type("mit", "d")
    helix.saved("a.inp", lambda text: text.split() == ["$opt", "$end"])
