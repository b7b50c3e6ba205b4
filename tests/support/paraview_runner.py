"""Running ParaView's programs as a user would: no variable of ours in the environment."""

import json
import os
import signal
import socket
import subprocess
import sys
import textwrap
import time
from contextlib import contextmanager, suppress
from tempfile import TemporaryFile

import pytest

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

def change(proxy, **properties):
    for name, value in properties.items():
        setattr(proxy, name, value)

def answer(value):
    print("\\nanswer:" + json.dumps(value), flush=True)
"""


def thorough(*values):
    """Further cases of a test, which CI has no time for."""
    return [pytest.param(value, marks=pytest.mark.thorough) for value in values]


def stop(process):
    """First kindly, as mpirun must end its ranks itself: they are in groups of their own."""
    if sys.platform == "win32":  # It has no groups of processes.
        process.kill()
        process.wait(10)
        return
    for how in (signal.SIGTERM, signal.SIGKILL):
        with suppress(ProcessLookupError):
            os.killpg(process.pid, how)
        with suppress(subprocess.TimeoutExpired):
            process.wait(10)


def wait_for(text, log, process, seconds=120):
    """All that `process` has written to the file `log`, once that holds `text`."""
    deadline = time.monotonic() + seconds
    while text not in (written := log.read_text()):
        assert process.poll() is None, written
        assert time.monotonic() < deadline, written
        time.sleep(0.05)
    return written


@contextmanager
def server_of(runner, ranks=1):
    """A pvserver on this machine: its port, and the file of its messages."""
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        port = probe.getsockname()[1]
    line = ["mpirun", "-np", ranks] * (ranks > 1)
    line += ["pvserver", f"--server-port={port}", "--hostname=127.0.0.1"]
    with (log := runner.home / "server.log").open("w") as out:
        server = runner.start(*line, stdout=out, stderr=out)
    try:
        wait_for("Accepting connection", log, server)
        yield port, log
    finally:
        stop(server)


class ParaViewRunner:
    def __init__(self, home):
        self.home = home
        self.env = {k: v for k, v in os.environ.items() if not k.startswith(OURS)}
        self.env.update(
            HOME=str(home),
            MORSE_SANDWICH_STRICT_LOOKS="1",
            OMPI_ALLOW_RUN_AS_ROOT="1",
            OMPI_ALLOW_RUN_AS_ROOT_CONFIRM="1",
            OMPI_MCA_rmaps_base_oversubscribe="1",
            PRTE_MCA_rmaps_default_mapping_policy=":oversubscribe",
            # A rank that waits would otherwise keep a core from the other tests.
            OMPI_MCA_mpi_yield_when_idle="1",
            OMPI_MCA_hwloc_base_binding_policy="none",
            OMPI_MCA_btl="^tcp,openib,ofi,uct",
            OMPI_MCA_pml="ob1",
        )
        self.plugin = None

    def start(self, *command, **streams):
        """A process that `stop` can end together with all its children."""
        line = [str(part) for part in command]
        return subprocess.Popen(
            line,
            env=self.env,
            cwd=self.home,
            stdin=subprocess.DEVNULL,
            start_new_session=True,
            **streams,
        )

    def call(self, *command, check=True, seconds=240):
        # Files, as a pipe stays open for as long as any grandchild lives.
        with (
            TemporaryFile("w+", errors="replace") as out,
            TemporaryFile("w+", errors="replace") as err,
        ):
            process = self.start(*command, stdout=out, stderr=err)
            try:
                with suppress(subprocess.TimeoutExpired):
                    process.wait(seconds)
                status = process.returncode
            finally:
                stop(process)
            out.seek(0), err.seek(0)
            done = subprocess.CompletedProcess(command, status, out.read(), err.read())
        assert status is not None, f"no end after {seconds} s:\n{done.stdout}{done.stderr}"
        assert not check or status == 0, done.stdout + done.stderr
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


def on_ranks(tmp_path, ranks, line, check=True):
    start = ["mpirun", "-np", ranks, sys.executable, "-m", "morse_sandwich", "diagram"]
    return ParaViewRunner(tmp_path).call(*start, *line.split(), check=check, seconds=120)
