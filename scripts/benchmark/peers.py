"""The peers' side of scripts/bench: peers.py JOB, where JOB is process.go's, as JSON.

It prints a list of timings. Imports, set-up and checking are never timed, and
a peer whose output differs from iqbook's is an error. Each job imports only what
it uses, so that none is charged with another's memory.
"""

import ctypes
import json
import os
import subprocess
import sys
import time
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

Array = Any  # of NumPy's, which the linters' Python does not have
Timing = dict[str, Any]

LEAST_RUN = 0.03  # seconds, as in worker.go
PASS_RATE, PASS_BAUD, ROLL_OFF = 48000, 4800, 0.35  # as in pass.go


@dataclass
class Job:
    name: str
    runs: int
    input: str
    output: str
    taps: list[float]
    up: int
    freq: float
    lengths: list[int]
    loop: bool
    text: str


def seconds_of(
    work: Callable[[], object],
    calls: int = 1,
    clock: Callable[[], float] = time.process_time,
) -> float:
    start = clock()
    for _ in range(calls):
        work()
    return clock() - start


def best(runs: int, work: Callable[[], object]) -> float:
    """Return the processor time of one call, in the best of several runs."""
    calls = 1
    while seconds_of(work, calls) < LEAST_RUN:
        calls *= 2
    return min(seconds_of(work, calls) for _ in range(runs)) / calls


def require_same(name: str, theirs: Array, ours: Array, tolerance: float) -> None:
    """Exit unless a peer's output, which may end a little early, is iqbook's."""
    count = min(len(theirs), len(ours))
    error = np.linalg.norm(theirs[:count] - ours[:count]) / np.linalg.norm(ours)
    if not (count > 0.8 * len(ours) and error < tolerance):
        sys.exit(f"{name} and iqbook differ by {error:.2g} over {count} values")


def tune_volk() -> None:
    """Have GNU Radio's vector library choose its fastest kernels, once."""
    if Path.home().joinpath(".volk", "volk_config").exists():
        return
    for kernels in (
        "32fc_32f_dot_prod",
        "32fc_x2_dot_prod",
        "x2_multiply_32fc",
        "rotator",
    ):
        command = ["volk_profile", "-u", "-R", kernels, "-v", "2048", "-i", "10000"]
        subprocess.run(command, check=True, capture_output=True)


class Stream:
    """Times the ways of doing one job on a stream, in seconds for each output."""

    def __init__(self, job: Job) -> None:
        tune_volk()
        os.environ["GR_CONF_PERFCOUNTERS_ON"] = "True"
        os.environ["GR_CONF_PERFCOUNTERS_CLOCK"] = "thread"
        self.job = job
        self.x = np.fromfile(job.input, np.complex128).astype(np.complex64)
        self.ours = np.fromfile(job.output, np.complex128)
        self.taps = np.array(job.taps or [], np.float32)
        self.library = ctypes.CDLL("libliquid.so")

    def checked(self, name: str, y: Array, seconds: float) -> Timing:
        # Single precision lets an oscillator drift, and liquid's reads a table.
        require_same(name, y, self.ours, 1e-2 if self.job.freq else 1e-5)
        return {"name": name, "seconds": seconds}

    def gnuradio(self, name: str, block: Callable[[], Any]) -> Timing:
        """Count only the block's own work: not its source, nor the scheduler."""
        from gnuradio import blocks, gr

        def run(sink: object, inputs: int) -> float:
            graph, timed = gr.top_block(), block()
            head = blocks.head(gr.sizeof_gr_complex, inputs)
            graph.connect(blocks.vector_source_c(self.x, True), head, timed, sink)
            graph.run()
            return float(timed.pc_work_time_total() / gr.high_res_timer_tps())

        kept, outputs = blocks.vector_sink_c(), 1 << 23
        run(kept, len(self.x))
        seconds = min(
            run(blocks.null_sink(gr.sizeof_gr_complex), outputs // self.job.up)
            for _ in range(self.job.runs)
        )
        if seconds <= 0:
            sys.exit("this GNU Radio was built without its performance counters")
        return self.checked(
            "GNU Radio, " + name, np.array(kept.data()), seconds / outputs
        )

    def create(self, kind: str, *arguments: object) -> ctypes.c_void_p:
        function = self.library[kind + "_create"]
        function.restype = ctypes.c_void_p
        return ctypes.c_void_p(function(*arguments))

    def liquid(
        self, name: str, size: int, execute: Callable[[object, object], object]
    ) -> Timing:
        """execute takes pointers to size inputs, and to room for their outputs."""
        y = np.empty(size * self.job.up, np.complex64)
        out = pointer(y)
        ins = [pointer(self.x[at:]) for at in range(0, len(self.x), size)]

        def work() -> None:
            for block in ins:
                execute(block, out)

        outputs = []
        for block in ins:
            execute(block, out)
            outputs.append(y.copy())
        seconds = best(self.job.runs, work) / len(self.ours)
        return self.checked("liquid, " + name, np.concatenate(outputs), seconds)

    def scipy(self, name: str, process: Callable[[Array], Array]) -> Timing:
        """It keeps no state, so it has whole arrays, of the kind that suits it best."""
        arrays = [self.x, np.tile(self.x, 4), self.x.astype(np.complex128)]
        seconds = min(best(self.job.runs, partial(process, x)) / len(x) for x in arrays)
        return self.checked(name, process(self.x), seconds / self.job.up)


def pointer(array: Array) -> ctypes.c_void_p:
    return ctypes.c_void_p(array.ctypes.data)


def fastest(timings: Iterator[Timing]) -> Timing:
    return min(timings, key=lambda timing: timing["seconds"])


def fir(job: Job) -> Iterator[Timing]:
    from gnuradio import filter as filters
    from scipy import signal

    s = Stream(job)
    taps = pointer(s.taps), len(s.taps)
    yield s.gnuradio("FFT filter", lambda: filters.fft_filter_ccf(1, job.taps))
    yield s.gnuradio("direct form", lambda: filters.fir_filter_ccf(1, job.taps))

    def by_fft(size: int) -> Timing:
        state = s.create("fftfilt_crcf", *taps, size)
        return s.liquid(
            "FFT filter", size, partial(s.library.fftfilt_crcf_execute, state)
        )

    yield fastest(by_fft(size) for size in (256, 512, 1024, 2048, 4096))
    state, execute = (
        s.create("firfilt_crcf", *taps),
        s.library.firfilt_crcf_execute_block,
    )
    yield s.liquid("direct form", 8192, lambda x, y: execute(state, x, 8192, y))
    yield fastest(
        s.scipy("SciPy, " + way.__name__, partial(way, in2=s.taps))
        for way in (signal.oaconvolve, signal.fftconvolve, signal.convolve)
    )


def interpolate(job: Job) -> Iterator[Timing]:
    from gnuradio import filter as filters
    from scipy import signal

    s, size = Stream(job), 8192 // job.up
    yield s.gnuradio(
        "polyphase", lambda: filters.interp_fir_filter_ccf(job.up, job.taps)
    )
    state = s.create("firinterp_crcf", job.up, pointer(s.taps), len(s.taps))
    execute = s.library.firinterp_crcf_execute_block
    yield s.liquid("polyphase", size, lambda x, y: execute(state, x, size, y))
    yield s.scipy("SciPy, upfirdn", lambda x: signal.upfirdn(s.taps, x, job.up))


def mixer(job: Job) -> Iterator[Timing]:
    from gnuradio import blocks

    s, step = Stream(job), 2 * np.pi * job.freq
    yield s.gnuradio("rotator", lambda: blocks.rotator_cc(step))
    state, execute = s.create("nco_crcf", 0), s.library.nco_crcf_mix_block_up
    s.library.nco_crcf_set_frequency(state, ctypes.c_float(step))
    yield s.liquid("NCO", 8192, lambda x, y: execute(state, x, y, 8192))
    yield s.scipy("NumPy, exp", lambda x: x * np.exp(1j * step * np.arange(len(x))))


def fft(job: Job) -> Iterator[Timing]:
    x, ours = (
        np.fromfile(job.input, np.complex128),
        np.fromfile(job.output, np.complex128),
    )
    for n in job.lengths:
        work = partial(np.fft.fft, x[:n])
        yield {
            "name": str(n),
            "first": seconds_of(work),
            "seconds": best(job.runs, work),
        }
        require_same(f"NumPy's FFT of length {n}", work(), ours[:n], 1e-10)
        ours = ours[n:]


def receive(job: Job, halve_first: bool) -> tuple[float, Array]:
    """Return the seconds that a flowgraph takes over the pass, and its symbols."""
    from gnuradio import blocks, digital, gr
    from gnuradio import filter as filters

    chain = [blocks.file_source(gr.sizeof_gr_complex, job.input)]
    period = PASS_RATE // PASS_BAUD
    if halve_first:
        chain.append(
            filters.fir_filter_ccf(2, filters.firdes.low_pass(1, 1, 0.25, 0.2))
        )
        period //= 2
    # Symbols come out at unit size, as the loops' gains assume, with no AGC to pay for.
    matched = filters.firdes.root_raised_cosine(4, period, 1, ROLL_OFF, 6 * period + 1)
    decimation = 2 if halve_first else 5
    symbols = str(Path.home() / "symbols")
    sink = blocks.file_sink(gr.sizeof_gr_complex, symbols)
    chain += [
        digital.fll_band_edge_cc(period, ROLL_OFF, 2 * period + 1, 0.1),
        filters.fir_filter_ccf(decimation, matched),
        digital.symbol_sync_cc(
            digital.TED_GARDNER, period / decimation, 0.005, 1, 1, 0.01
        ),
        digital.costas_loop_cc(0.08, 4),
        sink,
    ]
    for block in chain[:-1]:
        block.set_min_output_buffer(1 << 16)  # fewer hand-overs between threads
    graph = gr.top_block()
    graph.connect(*chain)
    seconds = seconds_of(graph.run, clock=time.perf_counter)
    sink.close()
    return seconds, np.fromfile(symbols, np.complex64)


def count_copies(symbols: Array, text: str) -> int:
    """Count the whole copies of text, at any of the four turns of the carrier."""
    bits = np.unpackbits(np.frombuffer(text.encode(), np.uint8))
    sent = (2 * bits[0::2] + bits[1::2]).tobytes()
    copies = 0
    for turn in (1, 1j, -1, -1j):
        turned = symbols * turn
        pairs = 2 * (turned.imag > 0) + (turned.real > 0)
        copies += pairs.astype(np.uint8).tobytes().count(sent)
    return copies


def doppler(job: Job) -> Iterator[Timing]:
    tune_volk()
    for name, halve_first in (
        ("GNU Radio", False),
        ("GNU Radio, at half the rate", True),
    ):
        runs = (receive(job, halve_first) for _ in range(job.runs))
        seconds, symbols = min(runs, key=lambda run: run[0])
        yield {
            "name": name,
            "seconds": seconds,
            "copies": count_copies(symbols, job.text),
        }


def spectrogram(job: Job) -> Iterator[Timing]:
    """Draw every sample of the pass, in as many columns as iqbook did."""
    from matplotlib.figure import Figure
    from scipy import signal
    from scipy.fft import set_workers

    (size,) = job.lengths
    ours = np.fromfile(job.output).reshape(-1, size)
    span = os.path.getsize(job.input) // 8 // len(ours)
    settings = {"detrend": False, "return_onesided": False, "scaling": "spectrum"}

    def welch(x: Array) -> Array:
        return signal.welch(x, window="hann", nperseg=size, **settings)[1]

    def spectra() -> Array:
        if not job.loop:
            with set_workers(-1):
                return welch(np.fromfile(job.input, np.complex64).reshape(-1, span))
        with open(job.input, "rb") as file:
            return [welch(np.fromfile(file, np.complex64, span)) for _ in ours]

    power: Array = None

    def draw() -> None:
        nonlocal power
        power = np.fft.fftshift(spectra(), axes=1)
        figure = Figure(figsize=(1200 / 144, 570 / 144), dpi=144)  # as show's
        axes = figure.add_subplot(title="The whole pass", xlabel="s", ylabel="Hz")
        extent = (0, len(power) * span / PASS_RATE, -PASS_RATE / 2, PASS_RATE / 2)
        image = axes.imshow(
            10 * np.log10(power.T), aspect="auto", origin="lower", extent=extent
        )
        figure.colorbar(image, label="dB")
        figure.savefig(Path.home() / "figure-01.png")

    seconds = min(seconds_of(draw, clock=time.perf_counter) for _ in range(job.runs))
    require_same("SciPy's spectrogram", power.ravel(), ours.ravel(), 1e-4)
    way = "a loop over the columns" if job.loop else "one call"
    yield {"name": "SciPy and matplotlib, " + way, "seconds": seconds}


if __name__ == "__main__":
    asked = Job(**json.loads(sys.argv[1]))
    jobs = {
        job.__name__: job
        for job in (fir, interpolate, mixer, fft, doppler, spectrogram)
    }
    print(json.dumps(list(jobs[asked.name](asked))))
