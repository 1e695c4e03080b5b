"""What the rows of the benchmark share: how a row is described, and how a command is timed."""

import functools
import math
import subprocess
import tempfile
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path

FOLDER = Path(__file__).resolve().parent
# Once the runs of a command have taken this many seconds, noise no longer matters and it is not repeated.
ENOUGH_SECONDS = 0.3

Command = Sequence[str | Path]


@dataclass(frozen=True, eq=False)
class Setting:
    program: Path
    models: list[Path]
    scratch: Path
    limit: float  # seconds for one run
    runs: int


@dataclass
class Case:
    """Times are in seconds, and None where that side was wrong, refused or ran over the limit."""

    name: str
    ours: float | None
    peer: float | None
    our_memory: int = 0  # peak bytes, or 0 if not measured
    peer_memory: int = 0
    peer_loading: float = 0  # the part of its time in which the peer loaded its libraries


@dataclass
class Row:
    name: str
    work: str
    peer: str
    cases: Callable[[Setting], Iterable[Case]]
    packages: tuple[str, ...] = ()  # of Debian


@dataclass
class Run:
    seconds: float
    memory: int
    output: str


def compile_source(source: Path, folder: Path, flags: Sequence[str]) -> Path:
    program = folder / source.stem
    if not program.exists():
        compiler = "g++" if source.suffix == ".cpp" else "gcc"
        subprocess.run([compiler, "-O2", "-w", source, "-o", program, *flags], check=True)
    return program


def compile_driver(setting: Setting, name: str, flags: Sequence[str] = ()) -> Path:
    return compile_source(FOLDER / "peers" / name, setting.scratch, flags)


@functools.cache
def meter_folder() -> tempfile.TemporaryDirectory[str]:
    return tempfile.TemporaryDirectory()


def run(command: Command, limit: float) -> Run | None:
    """Measures the whole process. None if it fails or runs over the limit."""
    folder = Path(meter_folder().name)
    meter, report = compile_source(FOLDER / "meter.c", folder, []), folder / "report"
    done = subprocess.run([meter, str(math.ceil(limit)), report, *command], stdin=subprocess.DEVNULL,
                          capture_output=True, text=True, errors="replace", check=False)
    if done.returncode:
        return None
    seconds, memory = report.read_text().split()
    return Run(float(seconds), int(memory), done.stdout)


def repeat(setting: Setting, command: Command) -> list[Run]:
    """Empty if a run fails."""
    runs: list[Run] = []
    while len(runs) < setting.runs and sum(done.seconds for done in runs) < ENOUGH_SECONDS:
        done = run(command, setting.limit)
        if not done:
            return []
        runs.append(done)
    return runs


def fastest(setting: Setting, command: Command) -> Run | None:
    runs = repeat(setting, command)
    return min(runs, key=lambda done: done.seconds) if runs else None
