"""Tests in the usual shape: a driver and a monitor for each channel, which wake at every clock edge,
and a scoreboard. Like Longhand's bench, they leave gaps, stall, and hold outputs to their handshake."""

from random import getrandbits, randint

import cocotb
from cocotb.queue import Queue
from cocotb.triggers import RisingEdge
from common import float_product, is_open, random_packet, start, stuffed


def driver(clock, ports, valid, takes):
    """Offers the beats of the queue that it returns. `takes` says whether the core took one."""
    beats = Queue(maxsize=2)

    async def drive():
        while True:
            beat = await beats.get()
            while not is_open():
                valid.value = 0
                await RisingEdge(clock)
            valid.value = 1
            for port, value in zip(ports, beat):
                port.value = value
            await RisingEdge(clock)
            while not takes():
                await RisingEdge(clock)
            valid.value = 0

    cocotb.start_soon(drive())
    return beats


def monitor(clock, ports, valid, ready=None):
    """Puts each beat in the queue that it returns, and drives `ready`."""
    beats = Queue()

    async def watch():
        waiting = None
        while True:
            is_ready = ready is None or is_open()
            if ready is not None:
                ready.value = is_ready
            await RisingEdge(clock)
            beat = tuple(int(port.value) for port in ports) if valid.value else None
            assert waiting in (None, beat)
            waiting = None if is_ready else beat
            if is_ready and beat is not None:
                beats.put_nowait(beat)

    cocotb.start_soon(watch())
    return beats


async def score(tally, send, receive):
    """`send` gives the core a case, and returns what `receive` must give for it."""
    due = Queue()

    async def check():
        while True:
            got = await receive()
            tally.check(got, await due.get())

    cocotb.start_soon(check())
    while tally.goes_on():
        due.put_nowait(await send())


@cocotb.test()
async def divider(dut):
    edge, tally = await start(dut.clk, dut.rst_n, 0, [dut.start])
    results = monitor(dut.clk, [dut.quotient, dut.remainder], dut.done)
    while tally.goes_on():
        a, b = getrandbits(32), getrandbits(randint(1, 32)) or 1
        dut.a.value, dut.b.value, dut.start.value = a, b, 1
        await edge
        dut.start.value = 0
        tally.check(await results.get(), divmod(a, b))


@cocotb.test()
async def pipeline(dut):
    _, tally = await start(dut.clk, dut.rst, 1, [dut.in_valid, dut.ce])
    operands = driver(dut.clk, [dut.a, dut.b], dut.in_valid, lambda: dut.ce.value)

    async def send():
        a, b = getrandbits(16), getrandbits(16)
        await operands.put((a, b))
        return ((a * b + a) & 0xFFFF,)

    await score(tally, send, monitor(dut.clk, [dut.y], dut.out_valid, dut.ce).get)


@cocotb.test()
async def float_multiplier(dut):
    _, tally = await start(dut.clk, dut.rst, 1, [dut.in_valid])
    operands = driver(dut.clk, [dut.a, dut.b], dut.in_valid, lambda: True)

    async def send():
        a, b = getrandbits(32), getrandbits(32)
        await operands.put((a, b))
        return (float_product(a, b),)

    await score(tally, send, monitor(dut.clk, [dut.product], dut.out_valid).get)


@cocotb.test()
async def joiner(dut):
    _, tally = await start(dut.clk, dut.rst_n, 0, [dut.a_valid, dut.b_valid])
    firsts = driver(dut.clk, [dut.a], dut.a_valid, lambda: dut.a_ready.value)
    seconds = driver(dut.clk, [dut.b], dut.b_valid, lambda: dut.b_ready.value)
    sums = monitor(dut.clk, [dut.sum], dut.sum_valid, dut.sum_ready)
    differences = monitor(dut.clk, [dut.difference], dut.difference_valid, dut.difference_ready)

    async def send():
        a, b = getrandbits(8) - 128, getrandbits(8) - 128
        await firsts.put((a,))
        await seconds.put((b,))
        return (a + b) % 512, (a - b) % 512

    async def receive():
        return await sums.get() + await differences.get()

    await score(tally, send, receive)


@cocotb.test()
async def cobs_encoder(dut):
    clock = dut.aclk
    _, tally = await start(clock, dut.aresetn, 0, [dut.s_axis_tvalid])
    inputs, outputs = [dut.s_axis_tdata, dut.s_axis_tlast], [dut.m_axis_tdata, dut.m_axis_tlast]
    plain = driver(clock, inputs, dut.s_axis_tvalid, lambda: dut.s_axis_tready.value)
    encoded = monitor(clock, outputs, dut.m_axis_tvalid, dut.m_axis_tready)

    async def send():
        packet = random_packet()
        for count, byte in enumerate(packet, 1):
            await plain.put((byte, count == len(packet)))
        return stuffed(packet)

    async def receive():
        packet, is_last = bytearray(), False
        while not is_last:
            byte, is_last = await encoded.get()
            packet.append(byte)
        return packet

    await score(tally, send, receive)
