"""Tasks for the commands' child process, in a module that it imports in no time."""

import faulthandler
import os
import stat
import time


def die(how, progress):
    os.kill(os.getpid(), how)
    time.sleep(60)


def process_id(progress):
    return os.getpid()


def after_a_long_import():
    time.sleep(4)
    return process_id


class SlowToLoad:
    def __reduce__(self):
        return after_a_long_import, ()


def crash(progress):
    faulthandler._read_null()


def hang(progress):
    time.sleep(60)


def standard_input(progress):
    """A library may look at it as it loads, or even read it."""
    return stat.S_ISFIFO(os.fstat(0).st_mode), os.read(0, 1)
