"""The real GUI with its default settings, worked from outside with the mouse and the keyboard."""

import json
import re
import sys
import textwrap
import time

import numpy as np
from PIL import ImageGrab
from scipy.ndimage import binary_erosion, label, mean

from paraview_runner import PRELUDE, stop
from welcome import click_welcome, window, xdotool

# It answers questions whenever the GUI is idle, and changes nothing.
LISTENER = """
import os, sys, traceback
from morse_sandwich._paraview.views.event_loop import later

def answer(value):
    global reply
    reply = {"value": value}

def listen():
    global reply
    is_idle = sys._getframe(1).f_back is None
    is_idle &= not servermanager.ActiveConnection.Session.GetPendingProgress()
    if is_idle and os.path.exists("question.py"):
        with open("question.py") as file:
            question, reply = file.read(), {"value": None}
        os.remove("question.py")
        try:
            exec(question, globals())
        except Exception:
            reply = {"error": traceback.format_exc()}
        with open("reply.part", "w") as file:
            json.dump(reply, file)
        os.rename("reply.part", "reply.json")
    later(listen, 0.05)

later(listen, 0.05)
"""
# From here on, `calls` gains an entry for each pairing and each merge tree.
COUNTING = """
from morse_sandwich import _core

calls = []
for name in ("pair_grid", "pair_mesh", "grid_tree", "mesh_tree"):
    def counted(*arguments, name=name, function=getattr(_core, name)):
        calls.append(name)
        return function(*arguments)
    setattr(_core, name, counted)
"""


def until(condition, what, seconds=90):
    deadline = time.monotonic() + seconds
    while not (found := condition()):
        assert time.monotonic() < deadline, f"gave up on {what}"
        time.sleep(0.1)
    return found


class LiveGui:
    def __init__(self, runner, *arguments, with_script=True, server=None):
        """`arguments` are for `morse-sandwich paraview`. With none it is plain ParaView.

        A script changes what that command does. Without one, a macro starts the listener.
        """
        self._with_script = with_script
        self.runner, self.home = runner, runner.home
        self.log, listener = self.home / "gui.log", self.home / "listener.py"
        sides = [False, *[True] * (server is not None)] if runner.plugin and not arguments else []
        loading = "".join(f"LoadPlugin({runner.plugin!a}, {side}, globals())\n" for side in sides)
        listener.write_text(PRELUDE + loading + LISTENER)
        for name in ("question.py", "reply.json"):
            (self.home / name).unlink(missing_ok=True)
        ours = [sys.executable, "-m", "morse_sandwich", "paraview", *arguments]
        command = [*(ours if arguments else ["paraview"]), *[f"--script={listener}"] * with_script]
        command += [f"--url={server}"] * (server is not None)
        if not with_script:
            (macros := self.home / ".config/ParaView/Macros").mkdir(parents=True, exist_ok=True)
            (macros / "Listen.py").write_text(
                "open('listening', 'w').close()\n" + listener.read_text()
            )
        with self.log.open("w") as out:
            self.process = runner.start(*command, stdout=out, stderr=out)

    def __enter__(self):
        return self

    def __exit__(self, failure, *_):
        try:
            if failure:
                self.screen().save(self.home / "failure.png")
                print("The screen at the failure is in", self.home / "failure.png")
        finally:
            stop(self.process)

    def wait(self, condition, what):
        def is_met():
            assert self.process.poll() is None, self.log.read_text()
            return condition()

        return until(is_met, what)

    def ask(self, code):
        """What the code passes to `answer`."""
        (self.home / "question.part").write_text(textwrap.dedent(code))
        (self.home / "question.part").rename(self.home / "question.py")
        self.wait((self.home / "reply.json").exists, code)
        reply = json.loads((self.home / "reply.json").read_text())
        (self.home / "reply.json").unlink()
        assert "error" not in reply, reply["error"]
        return reply["value"]

    def xdotool(self, *arguments):
        return xdotool(self.runner.env, *arguments)

    def window(self, title):
        return window(self.runner.env, title)

    def close_welcome(self):
        """Then the main window fills the screen."""
        self.wait(lambda: self.window("^Welcome"), "the welcome dialog")
        if self._with_script:
            self.ask("")
        self.wait(lambda: not click_welcome(self.runner.env), "closing the welcome dialog")
        main = self.window("^ParaView [0-9]")
        self.xdotool("windowmove", main, 0, 0, "windowsize", main, "100%", "100%")
        if not self._with_script:
            self._start_listening()
        self.press()

    def _start_listening(self):
        """The keys are lost for as long as the command's own work goes on."""
        (started := self.home / "listening").unlink(missing_ok=True)

        def has_started():
            # If the welcome dialog is still open, it blocks the keys.
            click_welcome(self.runner.env)
            keys = ["key", "Escape", "alt+m", "sleep", 0.3, "key", "Up", "Return", "sleep", 1]
            self.xdotool("windowfocus", self.window("^ParaView [0-9]"), "sleep", 0.3, *keys)
            return started.exists()

        self.wait(has_started, "the listener")

    def press(self, *keys):
        self.xdotool("windowfocus", self.window("^ParaView [0-9]"), "sleep", 0.3)
        for key in keys:
            self.xdotool("key", key, "sleep", 0.3)
        self.ask("")

    def launch(self, name):
        """A filter, by ParaView's search box."""
        self.press()
        self.xdotool("key", "ctrl+space", "sleep", 0.7, "type", name)
        self.xdotool("sleep", 0.7, "key", "Return", "sleep", 0.5)
        self.press()

    def macro(self, name):
        """From the menu, which lists them last and in order."""
        names = sorted(path.stem for path in self.home.glob(".config/ParaView/Macros/*.py"))
        self.press("alt+m", *["Up"] * (len(names) - names.index(name)), "Return")

    def drag(self, start, end):
        middle = (np.add(start, end) // 2).tolist()
        moves = ["mousemove", *middle, "sleep", 0.1, "mousemove", *end, "sleep", 0.1]
        self.xdotool("mousemove", *start, "mousedown", 1, *moves, "mouseup", 1, "sleep", 0.3)
        self.ask("")

    def complaints(self):
        """What has gone to the window Output Messages, which repeats it on the terminal."""
        lines = self.log.read_text().splitlines()
        if not self._with_script:  # The keys for the listener may reach the macro above it first.
            lines = [line for line in lines if "DMS Use Dots to Simplify: select" not in line]
        return "\n".join(line for line in lines if re.search(r"Traceback|(ERR|WARN)\|", line))

    def screen(self):
        return ImageGrab.grab(xdisplay=self.runner.env["DISPLAY"])

    def pixels(self, colour, tolerance=0):
        """Where the screen has that colour, as rows of x and y."""
        differences = np.asarray(self.screen(), int) - list(bytes.fromhex(colour[1:]))
        return np.argwhere(abs(differences).max(axis=2) <= tolerance)[:, ::-1]


def lone_dots(gui, colour):
    """The centres of the dots in the chart that touch no other, the most persistent first."""
    x, y = gui.pixels(colour).T
    is_dot = np.zeros(gui.screen().size, bool)
    is_dot[x, y] = True
    blobs, count = label(binary_erosion(is_dot, np.ones((4, 4))))
    centres = np.transpose([mean(at, blobs, range(1, count + 1)) for at in np.indices(blobs.shape)])
    return sorted(centres.round().astype(int).tolist(), key=sum)
