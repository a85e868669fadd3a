"""What both styles of test share: the start, the tally, and the references."""

import json
import os
import struct
import time
from pathlib import Path
from random import getrandbits, randint

from cocotb.clock import Clock
from cocotb.triggers import ClockCycles, RisingEdge

RESULT_FILE = "rate.json"


class Tally:
    """Counts checked transactions until the time is up."""

    def __init__(self):
        self.count = 0
        self.started = time.perf_counter()
        self.ends = self.started + float(os.environ["PEER_SECONDS"])

    def goes_on(self):
        now = time.perf_counter()
        if now >= self.ends:
            rate = {"cases": self.count, "seconds": now - self.started}
            Path(RESULT_FILE).write_text(json.dumps(rate))
        return now < self.ends

    def check(self, got, wanted):
        assert got == wanted
        self.count += 1


async def start(clock, reset, active, idle):
    Clock(clock, 10, unit="ns", impl="gpi").start()
    for port in idle:
        port.value = 0
    reset.value = active
    await ClockCycles(clock, 4)
    reset.value = 1 - active
    await RisingEdge(clock)
    return RisingEdge(clock), Tally()


def is_open():
    """Channels and enables stall in one cycle of eight."""
    return getrandbits(3) != 0


def float_product(a, b):
    x, y = struct.unpack("ff", struct.pack("II", a, b))
    if x * y != x * y:
        return 0x7FC00000
    return struct.unpack("I", struct.pack("f", x * y))[0]


def stuffed(packet):
    """Consistent overhead byte stuffing, of a packet too short for a full block."""
    return b"".join(bytes([len(run) + 1]) + run for run in packet.split(b"\0"))


def random_packet():
    """Its mean length is that of Longhand's packets."""
    return os.urandom(randint(1, 2 * int(os.environ["PEER_PACKET_BYTES"]) - 1))
