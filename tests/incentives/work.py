"""Work for helper processes, which must be able to import it."""

import os
import time


def process_id(shared, item, stop):
    time.sleep(0.005)
    return shared, item, os.getpid()


def waiting(folder, item, stop):
    (folder / str(os.getpid())).touch()
    while not stop():
        time.sleep(0.005)


def dying_elsewhere(parent, item, stop):
    if os.getpid() != parent:
        os._exit(1)
    time.sleep(0.005)
    return item


def failing(parent, item, stop):
    assert os.getpid() == parent
    time.sleep(0.005)
    return item
