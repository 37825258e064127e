"""cocotb tests that play a recording through other people's bus models."""

# The bus models have no type information.
# mypy: disable-error-code="import-untyped"

import os
import random
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import cocotb
from cocotb.clock import Clock
from cocotb.triggers import ClockCycles, with_timeout
from cocotbext.axi import (
    AxiLiteBus,
    AxiLiteMaster,
    AxiResp,
    AxiStreamBus,
    AxiStreamSink,
    AxiStreamSource,
)
from cocotbext.pcie.core import Device, MemoryEndpoint, RootComplex

CONTROL, STATUS, EVENT, CODEBOOK = 0x14, 0x18, 0x40, 0x44
WINDOW, HAS_CODEBOOK = 2, 4
CLOCK_NS = 4
# The shortest reset that docs/integration.md allows.
RESET_CLOCKS = 2
# No step takes the core this many clocks.
HANG = 5000
OUTPUTS = [
    *(f"s_axil_{name}" for name in ("awready", "wready", "bvalid", "bresp")),
    *(f"s_axil_{name}" for name in ("arready", "rvalid", "rresp", "rdata")),
    *("s_axis_tready", "m_axis_tvalid", "m_axis_tdata", "m_axis_tlast", "irq", "idle"),
]


def pauses(seed: int) -> Iterator[bool]:
    """Short gaps, and now and then a long one."""
    dice = random.Random(seed)
    while True:
        yield from [False] * dice.randint(1, 8)
        yield from [True] * dice.choice([1] * 12 + [2, 3, 20])


async def never_x(port: Any) -> None:
    while True:
        assert port.value.is_resolvable, f"{port._name} is {port.value} after reset"
        await port.value_change


class Bench:
    """The core behind cocotbext-axi's masters and sink, which all pause."""

    def __init__(self, dut: Any) -> None:
        self.dut = dut
        timing = (dut.aclk, dut.aresetn, False)
        self.lite = AxiLiteMaster(AxiLiteBus.from_prefix(dut, "s_axil"), *timing)
        events, codebooks = (
            AxiStreamBus.from_prefix(dut, prefix) for prefix in ("s_axis", "m_axis")
        )
        self.source = AxiStreamSource(events, *timing, byte_size=32)
        self.sink = AxiStreamSink(codebooks, *timing, byte_size=32)
        write, read = self.lite.write_if, self.lite.read_if
        channels = [write.aw_channel, write.w_channel, write.b_channel]
        channels += [read.ar_channel, read.r_channel, self.source, self.sink]
        for seed, channel in enumerate(channels):
            channel.set_pause_generator(pauses(seed))
        self.window = False
        self.room = 0
        self.beats: list[int] = []
        self.beats_left = 0
        self.codebooks = 0

    async def start(self) -> None:
        self.dut.aresetn.value = 0
        Clock(self.dut.aclk, CLOCK_NS, "ns").start(start_high=False)
        await self.reset()
        await self.dut.aclk.falling_edge
        for name in OUTPUTS:
            cocotb.start_soon(never_x(self.dut[name]))

    async def reset(self) -> None:
        self.dut.aresetn.value = 0
        await ClockCycles(self.dut.aclk, RESET_CLOCKS)
        self.dut.aresetn.value = 1
        self.window = False

    async def read(self, offset: int) -> int:
        answer = await self.lite.read(offset, 4)
        assert answer.resp == AxiResp.OKAY
        return int.from_bytes(answer.data, "little")

    async def write(self, offset: int, value: int) -> None:
        answer = await self.lite.write(offset, value.to_bytes(4, "little"))
        assert answer.resp == AxiResp.OKAY

    async def until(self, offset: int, mask: int, value: int) -> None:
        while await self.read(offset) & mask != value:
            pass

    async def push(self, word: int) -> None:
        if not self.window:
            await self.source.send([word])
            return
        while not self.room:
            self.room = await self.read(STATUS) >> 16
        self.room -= 1
        await self.write(EVENT, word)

    async def pop(self, word: int) -> None:
        # A header has the length in its low half.
        words = self.beats_left or 1 + ((word & 0xFFFF) + 31) // 32
        self.beats_left = words - 1
        self.codebooks += words == 1
        if self.window:
            await self.until(STATUS, HAS_CODEBOOK, HAS_CODEBOOK)
            got = await self.read(CODEBOOK)
        else:
            self.beats = self.beats or list((await self.sink.recv()).tdata)
            assert len(self.beats) == words, "TLAST is on the wrong beat"
            got = self.beats.pop(0)
        assert got == word, f"the codebook has {got:#x}, not {word:#x}"

    async def step(self, verb: str, numbers: list[int]) -> None:
        if verb not in ("push", "pop"):
            await self.source.wait()
        match verb, numbers:
            case "push", [word]:
                await self.push(word)
            case "pop", [word]:
                await self.pop(word)
            case "write", [offset, value]:
                await self.write(offset, value)
                if offset == CONTROL:
                    self.window, self.room = bool(value & WINDOW), 0
            case "read", [offset, mask, value]:
                got = await self.read(offset) & mask
                assert got == value, f"the register has {got:#x}, not {value:#x}"
            case "await", [offset, mask, value]:
                await self.until(offset, mask, value)
            case "refuse-write", [offset, value, strobes]:
                data = value.to_bytes(4, "little")[: strobes.bit_count()]
                assert (await self.lite.write(offset, data)).resp == AxiResp.SLVERR
            case "refuse-read", [offset]:
                assert (await self.lite.read(offset, 1)).resp == AxiResp.SLVERR
            case "irq", [level]:
                assert self.dut.irq.value == level
            case "wait", [clocks]:
                await ClockCycles(self.dut.aclk, clocks)
            case "reset", []:
                await self.reset()
            case _:
                raise ValueError("not a step")

    async def play(self) -> None:
        path = Path(os.environ["RECORDING"])
        for number, line in enumerate(path.read_text().splitlines(), 1):
            verb, *fields = line.split("#")[0].split() or ["scenario"]
            if verb == "scenario":
                continue
            try:
                step = self.step(verb, [int(field, 16) for field in fields])
                await with_timeout(step, HANG * CLOCK_NS, "ns")
            except Exception as error:
                error.add_note(f"at {path}:{number}: {line}")
                raise
        await ClockCycles(self.dut.aclk, 50)
        assert self.sink.empty(), "a codebook that nothing asked for"
        assert self.codebooks > 0
        cocotb.log.warning("%d codebooks are right", self.codebooks)


class PcieBench(Bench):
    """A root complex, and an endpoint whose BAR 0 leads to the AXI4-Lite master."""

    async def start(self) -> None:
        await super().start()

        async def read(offset: int, length: int) -> bytes:
            assert length == 4
            return (await Bench.read(self, offset)).to_bytes(4, "little")

        async def write(offset: int, data: bytes) -> None:
            assert len(data) == 4
            await Bench.write(self, offset, int.from_bytes(data, "little"))

        root, endpoint = RootComplex(), MemoryEndpoint()
        endpoint.vendor_id, endpoint.device_id = 0x1234, 0x4851
        endpoint.add_mem_region(4096, read=read, write=write)
        root.make_port().connect(Device(endpoint))
        await root.enumerate()
        device = root.find_device(endpoint.pcie_id)
        await device.enable_device()
        self.bar = device.bar_window[0]

    async def read(self, offset: int) -> int:
        return int(await self.bar.read_dword(offset))

    async def write(self, offset: int, value: int) -> None:
        """It is posted: the next read waits behind it."""
        await self.bar.write_dword(offset, value)


@cocotb.test()
async def axi(dut: Any) -> None:
    bench = Bench(dut)
    await bench.start()
    await bench.play()


@cocotb.test()
async def pcie(dut: Any) -> None:
    bench = PcieBench(dut)
    await bench.start()
    await bench.play()
