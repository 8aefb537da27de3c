"""Whole commands, each in a process of its own. These need a Unix."""

import math
import os
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

ROOT = Path(__file__).parents[1]
CASE = str(ROOT / "cases" / "water_cooler.yaml")
RELEASE_1, RELEASE_2 = "afa0b92", "dc0131f"
ROUNDS = 9
# By their names in timed_jobs.py: the row's label, the rounds, and the aim.
BESIDE_RELEASE_2 = {
    "water": ("Water/water rating", 201, 1.0),
    "fouled and clean": ("the same, fouled and clean", 201, 1.0),
    "carbon dioxide": ("CO2 at 80 bar", 101, 1.0),
    "condenser": ("R134a condenser", 101, 1.0),
    "steam": ("Steam heater", 51, 1.0),
    "sweep": ("A 240-point sweep", 51, 1.0),
    "design": ("`design` for an ammonia condenser", 1, 1 / 6),
}


def run(*arguments, folder=None):
    """Seconds, and the largest resident size of the process or any of its workers, in MB."""
    start = time.perf_counter()
    process = subprocess.Popen(
        [sys.executable, *arguments], cwd=folder, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL
    )
    _, status, usage = os.wait4(process.pid, 0)
    assert status == 0, arguments
    return time.perf_counter() - start, usage.ru_maxrss / (1024**2 if sys.platform == "darwin" else 1024)


def start_up_rows():
    commands = ("-m", "hxsizer", "rate", CASE), ("-c", "import CoolProp.CoolProp")
    rounds = [[run(*command)[0] for command in commands] for _ in range(ROUNDS)]
    ours, theirs = map(statistics.median, zip(*rounds, strict=True))
    cells = f"{ours:.2f} s", f"importing CoolProp, {theirs:.2f} s", f"{ours / theirs:.2f} of it"
    yield "`hxsizer rate`, whole process", *cells, "at most 0.65", ours / theirs <= 0.65


def sweep_rows():
    with tempfile.TemporaryDirectory() as folder:

        def sweep(flows, jobs):
            vary = f"annulus.mass_flow=0.5 kg/s:0.9 kg/s:{flows}", "tube.inlet_temperature=70 C:90 C:100"
            command = [
                "-m",
                "hxsizer",
                "sweep",
                CASE,
                "--vary",
                vary[0],
                "--vary",
                vary[1],
                "--jobs",
                str(jobs),
            ]
            return run(*command, "-o", str(Path(folder) / "sweep.csv"))

        (one, _), (short, _), (long, memory) = sweep(100, 1), sweep(100, 2), sweep(1000, 2)
    each, short_each = long / 100, short / 10
    cells = f"{each:.2f} ms a point", f"10,000 points, {short_each:.2f} ms", f"{each / short_each:.2f} of it"
    yield "100,000-point sweep with a target, two cores", *cells, "at most 1", each <= short_each
    yield "its peak memory", f"{memory:.0f} MB", "", "", "under 500 MB", memory < 500
    cells = f"{short:.0f} s", f"one core, {one:.0f} s", f"{one / short:.2f} times faster"
    yield "10,000 of those points, two cores", *cells, "at least 1.6", one / short >= 1.6


def unpack(release, folder):
    """An earlier release is taken from the repository's history, and run from a folder of its own."""
    archive = subprocess.run(
        ["git", "archive", release, "hxsizer"], cwd=ROOT, capture_output=True, check=True
    )
    subprocess.run(["tar", "-x", "-C", folder], input=archive.stdout, check=True)


def timer(folder):
    command = sys.executable, ROOT / "benchmarks" / "timed_jobs.py"
    environment = os.environ | {"PYTHONPATH": str(folder), "OMP_NUM_THREADS": "1"}
    return subprocess.Popen(
        command, env=environment, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True
    )


def seconds_for(job, process):
    print(job, file=process.stdin, flush=True)
    return float(process.stdout.readline())


def release_rows():
    """The two releases take turns, since a shared machine's speed can halve from one second to the next."""
    with tempfile.TemporaryDirectory() as folder:
        unpack(RELEASE_2, folder)
        with timer(ROOT) as now, timer(folder) as before:
            for job, (work, rounds, aim) in BESIDE_RELEASE_2.items():
                pairs = [(seconds_for(job, now), seconds_for(job, before)) for _ in range(rounds)]
                ours, theirs = map(statistics.median, zip(*pairs, strict=True))
                ratio = statistics.median(one / other for one, other in pairs)
                cells = f"{ours * 1e3:.0f} ms", f"release 2, {theirs * 1e3:.0f} ms", f"{ratio:.2f} of it"
                yield work, *cells, f"at most {aim:.2f}", ratio <= aim


def readings_rows():
    with tempfile.TemporaryDirectory() as folder:
        unpack(RELEASE_1, folder)
        readings = Path(folder) / "readings.csv"
        header = (
            "tube.mass_flow [kg/h],tube.inlet_temperature [C],tube.outlet_temperature "
            "[C],annulus.outlet_temperature [C]"
        )
        lines = [header]
        for hour in range(8760):
            flow, inlet, fall = 1080 + 60 * math.sin(hour), 80 + 2 * math.cos(hour / 7), 42 - hour / 1000
            lines.append(f"{flow:.0f},{inlet:.1f},{inlet - fall:.1f},{15 + fall * flow / 2160:.1f}")
        readings.write_text("\n".join(lines))
        command = "-m", "hxsizer", "fouling", CASE, str(readings), "--json"
        ours, theirs = (run(*command, folder=place)[0] for place in (ROOT, folder))
    cells = f"{ours:.1f} s", f"release 1, {theirs:.0f} s", f"{ours / theirs:.2f} of it"
    yield "A year of hourly readings", *cells, "at most 0.2", ours / theirs <= 0.2


def design_rows():
    """Each design has a process of its own, so that it pays for tabulating its fluids, as a user's would."""
    with timer(ROOT) as first, timer(ROOT) as second:
        ours, theirs = seconds_for("design on a valve", first), seconds_for("design of a cooler", second)
    cells = f"{ours:.1f} s", f"a water cooler's, {theirs:.1f} s", f"{ours / theirs:.1f} times it"
    yield "`design` for a steam heater on a valve, with turndown", *cells, "under 8", ours / theirs < 8
