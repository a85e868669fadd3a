"""cocotb's side of `npm run bench:cores`. Usage: peer.py MODULE SOURCE SECONDS FOLDER

The tests are written for speed: the clock is driven from C++, one coroutine does all the work with
no bus library or scoreboard, and values are plain random bits. Each checks every output.
"""

import json
import os
import struct
import sys
import time
from collections import deque
from pathlib import Path
from random import getrandbits, randint

import cocotb
from cocotb.clock import Clock
from cocotb.triggers import ClockCycles, FallingEdge, RisingEdge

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


@cocotb.test()
async def divider(dut):
    edge, tally = await start(dut.clk, dut.rst_n, 0, [dut.start])
    while tally.goes_on():
        a, b = getrandbits(32), getrandbits(randint(1, 32)) or 1
        dut.a.value, dut.b.value, dut.start.value = a, b, 1
        await edge
        dut.start.value = 0
        await FallingEdge(dut.done)
        tally.check((int(dut.quotient.value), int(dut.remainder.value)), divmod(a, b))


@cocotb.test()
async def pipeline(dut):
    edge, tally = await start(dut.clk, dut.rst, 1, [dut.in_valid, dut.ce])
    due = deque()
    dut.in_valid.value = 1
    while tally.goes_on():
        a, b, enabled = getrandbits(16), getrandbits(16), is_open()
        dut.a.value, dut.b.value, dut.ce.value = a, b, enabled
        await edge
        if enabled:
            due.append((a * b + a) & 0xFFFF)
            if dut.out_valid.value:
                tally.check(int(dut.y.value), due.popleft())


def float_product(a, b):
    x, y = struct.unpack("ff", struct.pack("II", a, b))
    if x * y != x * y:
        return 0x7FC00000
    return struct.unpack("I", struct.pack("f", x * y))[0]


@cocotb.test()
async def float_multiplier(dut):
    edge, tally = await start(dut.clk, dut.rst, 1, [dut.in_valid])
    due = deque()
    dut.in_valid.value = 1
    while tally.goes_on():
        a, b = getrandbits(32), getrandbits(32)
        dut.a.value, dut.b.value = a, b
        due.append(float_product(a, b))
        await edge
        if dut.out_valid.value:
            tally.check(int(dut.product.value), due.popleft())


@cocotb.test()
async def joiner(dut):
    edge, tally = await start(dut.clk, dut.rst_n, 0, [dut.a_valid, dut.b_valid])
    sums, differences = deque(), deque()
    dut.a_valid.value = dut.b_valid.value = dut.difference_ready.value = 1
    is_taken = True
    while tally.goes_on():
        if is_taken:
            a, b = getrandbits(8) - 128, getrandbits(8) - 128
            dut.a.value, dut.b.value = a, b
            sums.append(a + b)
            differences.append(a - b)
        dut.sum_ready.value = is_ready = is_open()
        await edge
        is_taken = dut.a_ready.value
        if dut.difference_valid.value:
            assert dut.difference.value.to_signed() == differences.popleft()
        if is_ready and dut.sum_valid.value:
            tally.check(dut.sum.value.to_signed(), sums.popleft())


def stuffed(packet):
    """Consistent overhead byte stuffing, of a packet too short for a full block."""
    return b"".join(bytes([len(run) + 1]) + run for run in packet.split(b"\0"))


@cocotb.test()
async def cobs_encoder(dut):
    edge, tally = await start(dut.aclk, dut.aresetn, 0, [dut.s_axis_tvalid])
    due, unsent, received = deque(), deque(), bytearray()
    longest = 2 * int(os.environ["PEER_PACKET_BYTES"]) - 1
    dut.s_axis_tvalid.value = 1
    is_taken = True
    while tally.goes_on():
        if not unsent and is_taken:
            packet = os.urandom(randint(1, longest))
            unsent.extend(packet)
            due.append(stuffed(packet))
        if is_taken:
            dut.s_axis_tdata.value = unsent.popleft()
            dut.s_axis_tlast.value = not unsent
        dut.m_axis_tready.value = is_ready = is_open()
        await edge
        is_taken = dut.s_axis_tready.value
        if is_ready and dut.m_axis_tvalid.value:
            received.append(int(dut.m_axis_tdata.value))
            if dut.m_axis_tlast.value:
                tally.check(received, due.popleft())
                received.clear()


def main(module, source, seconds, folder):
    from cocotb_tools.runner import get_results, get_runner

    runner = get_runner("verilator")
    flags = ["-O3", "-Wno-fatal", "-CFLAGS", "-std=c++17"]
    os.environ["MAKEFLAGS"] = "OPT_FAST=-O2 OPT_GLOBAL=-O2"
    runner.build(
        sources=[source],
        hdl_toplevel=module,
        build_dir=folder,
        build_args=flags,
        timescale=("1ns", "1ps"),
    )
    results = runner.test(
        hdl_toplevel=module,
        test_module="peer",
        testcase=module,
        extra_env={"PEER_SECONDS": seconds},
    )
    if get_results(results) != (1, 0):
        sys.exit(f"cocotb's test of {module} failed")


if __name__ == "__main__":
    main(*sys.argv[1:])
