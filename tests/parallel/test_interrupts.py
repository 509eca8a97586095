import signal
import time

import pytest

from pavcheck.parallel.interrupts import dropped_interrupts_repeated, interrupts_held


def test_a_held_interrupt_comes_when_the_block_ends():
    reached = []
    with pytest.raises(KeyboardInterrupt), interrupts_held():
        with interrupts_held() as deliver:
            signal.raise_signal(signal.SIGINT)
            deliver()
        reached.append("the end")
    assert reached and signal.getsignal(signal.SIGINT) is signal.default_int_handler


def test_an_ignored_interrupt_stays_ignored():
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    with interrupts_held():
        assert signal.getsignal(signal.SIGINT) is signal.SIG_IGN


def test_an_interrupt_that_a_finaliser_drops_comes_again():
    class Finaliser:
        def __del__(self):
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt), dropped_interrupts_repeated():
        Finaliser()
        for _ in range(3000):
            time.sleep(0.01)
