"""Running ParaView's programs as a user would: no variable of ours in the environment."""

import json
import os
import subprocess
import sys
import textwrap

OURS = ("PYTHON", "VIRTUAL_ENV", "PV_", "XDG_", "DISPLAY")
PRELUDE = """
import json
import numpy as np
from paraview.simple import *
from paraview import servermanager
from vtkmodules.util.numpy_support import vtk_to_numpy

def arrays(source, port=0):
    data = servermanager.Fetch(source, idx=port)
    found = {}
    for attributes in (data.GetPointData(), data.GetCellData()):
        for i in range(attributes.GetNumberOfArrays()):
            found[attributes.GetArrayName(i)] = vtk_to_numpy(attributes.GetArray(i)).tolist()
    return found

def answer(value):
    print("\\nanswer:" + json.dumps(value), flush=True)
"""


class ParaViewRunner:
    def __init__(self, home):
        self.home = home
        self.env = {k: v for k, v in os.environ.items() if not k.startswith(OURS)}
        self.env.update(
            HOME=str(home),
            OMPI_ALLOW_RUN_AS_ROOT="1",
            OMPI_ALLOW_RUN_AS_ROOT_CONFIRM="1",
            OMPI_MCA_rmaps_base_oversubscribe="1",
            OMPI_MCA_btl="self,vader",
            OMPI_MCA_pml="ob1",
        )
        self.plugin = None

    def call(self, *command, check=True):
        done = subprocess.run(
            [str(part) for part in command],
            env=self.env,
            cwd=self.home,
            capture_output=True,
            text=True,
            timeout=300,
        )
        assert not check or done.returncode == 0, done.stdout + done.stderr
        return done

    def cli(self, *arguments, check=True):
        return self.call(sys.executable, "-m", "morse_sandwich", *arguments, check=check)

    def install(self, *arguments):
        self.plugin = self.cli("plugin", "install", *arguments).stdout.splitlines()[-1]

    def script(self, body, load=True):
        path = self.home / "script.py"
        load = f"LoadPlugin({self.plugin!a}, ns=globals())\n" if load else ""
        path.write_text(PRELUDE + load + textwrap.dedent(body))
        return path

    def run(self, body, program=("pvpython",), load=True):
        """What the script passed to `answer`. Its standard error is left in `self.errors`."""
        done = self.call(*program, self.script(body, load))
        self.errors = done.stderr
        answers = [line[7:] for line in done.stdout.splitlines() if line.startswith("answer:")]
        assert len(answers) == 1, done.stdout + done.stderr
        return json.loads(answers[0])
