import json
import os
import subprocess
from pathlib import Path

import pytest

from bevelcad.freecad.install import install

SCRIPTS = Path(__file__).parent / "in_freecad"
CHROOT = Path(__file__).parents[2] / ".ci" / "freecad-1"

# Skips the Start page, which is a web browser.
PREFERENCES = """<FCParameters><FCParamGroup Name="Root"><FCParamGroup Name="BaseApp">
<FCParamGroup Name="Preferences"><FCParamGroup Name="General"><FCText Name="AutoloadModule">PartWorkbench</FCText>
</FCParamGroup></FCParamGroup></FCParamGroup></FCParamGroup></FCParameters>"""


@pytest.fixture(params=["system", "1.0"])
def release(request, program):
    """The words that start a program of this system's FreeCAD, or of FreeCAD 1.0 in its chroot."""
    if request.param == "system":
        return lambda name: [program(name)]
    if subprocess.run([program("bash"), CHROOT, "--ready"]).returncode:
        (pytest.fail if os.environ.get("CI") == "true" else pytest.skip)(f"Run {CHROOT} to set up FreeCAD 1.0")
    # Like a Flatpak, it cannot run this Python itself.
    sandbox = ["env", "FLATPAK_ID=org.freecad.FreeCAD", f"PATH={SCRIPTS.parent / 'bin'}:/usr/sbin:/usr/bin"]
    return lambda name: ["bash", CHROOT, *sandbox, name]


@pytest.fixture
def freecad(tmp_path, program, release):
    """Run a script of in_freecad/ in FreeCAD, for a new user whose home is tmp_path, and return what it returns."""

    def run(script, addon=True, gui=False):
        command = release("freecadcmd")
        if gui:
            program("xdotool")
            command = [program("xvfb-run"), "-a", "-s", "-screen 0 1280x1000x24 -dpi 96", *release("freecad")]
        home = tmp_path / ("home" if addon else "home without the add-on")
        (home / "Mod").mkdir(parents=True, exist_ok=True)
        (home / "user.cfg").write_text(PREFERENCES)
        if addon:
            install(home / "Mod")
        outcome = tmp_path / f"{script}.json"
        # As from a desktop. FreeCAD would try to activate a VIRTUAL_ENV, and print a traceback of its own.
        foreign = ("XDG_", "WAYLAND", "VIRTUAL_ENV")
        environment = {name: value for name, value in os.environ.items() if not name.startswith(foreign)}
        environment |= {"HOME": str(home), "FREECAD_USER_HOME": str(home), "FREECAD_USER_TEMP": str(home)}
        environment |= {"SCRIPT": str(SCRIPTS / f"{script}.py"), "OUTCOME": str(outcome), "LC_ALL": "C.UTF-8"}
        done = subprocess.run(
            [*command, SCRIPTS / "launch.py"],
            cwd=tmp_path,
            env=environment,
            stdin=subprocess.DEVNULL,
            capture_output=True,
            encoding="utf-8",
            errors="replace",
            timeout=900,
        )
        output = done.stderr[-4000:]
        assert outcome.exists(), output
        result = json.loads(outcome.read_text())
        assert "failure" not in result, f"{result['failure']}\n{output}"
        return result["returned"], done.stdout + done.stderr

    return run
