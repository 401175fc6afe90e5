import os
from pathlib import Path

EXTENSION = Path(__file__).parents[1] / "vscode"


def test_vscode_shows_colours_and_diagnostics_and_applies_a_fix(home):
    """`editors/vscode/pack` has made the package. The server on the PATH must not be needed."""
    home.env["PATH"] = f"{os.environ['CODE_SERVER']}/bin:/usr/bin:/usr/sbin:/bin"
    home.env["SCREENSHOTS"] = os.environ.get("SCREENSHOTS", "")
    offline = ["unshare", "--net", "sh", "-c", 'ip link set lo up && EXTENSIONS_GALLERY={} exec "$@"', "sh"]
    home.run(*offline, "code-server", "--install-extension", str(EXTENSION / "xcontrol.vsix"))
    home.run(*offline, "node", str(EXTENSION / "test/drive.mjs"))
