"""Tests written for speed alone. One coroutine does all the work, sleeps until an output is due
where it can, and checks values but not handshakes."""

from collections import deque
from random import getrandbits, randint

import cocotb
from cocotb.triggers import FallingEdge
from common import float_product, is_open, random_packet, start, stuffed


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


@cocotb.test()
async def cobs_encoder(dut):
    edge, tally = await start(dut.aclk, dut.aresetn, 0, [dut.s_axis_tvalid])
    due, unsent, received = deque(), deque(), bytearray()
    dut.s_axis_tvalid.value = 1
    is_taken = True
    while tally.goes_on():
        if not unsent and is_taken:
            packet = random_packet()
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
