"""Tasks for the commands' child process, in a module that it imports in no time."""

import os
import time


def die(how, progress):
    os.kill(os.getpid(), how)
    time.sleep(60)


def process_id(progress):
    return os.getpid()
