"""The rows of the benchmark that convert a large assembly. The peer is cad2bem itself on a tenth of it."""

import functools
import json
import math
import sys
from collections.abc import Iterator
from pathlib import Path

from measure import FOLDER, Case, Command, Row, Run, Setting, run

sys.path.append(str(FOLDER.parent / "scripts" / "samples"))
from shapes import X, Y, Z, drill, extrude, profile, vector  # noqa: E402
from step import Product, Writer  # noqa: E402

FACES, FACES_OF_PART, GROWTH = 100_000, 8, 10
LENGTH, WIDTH, HEIGHT, RADIUS, PITCH = 30, 20, 10, 4, 45
LIMIT = 600  # seconds for one run
# The share by which the volume may differ from its closed form; flat elements cut the holes short.
SLACK = 0.01


def add_part(writer: Writer, stretch: float) -> tuple[Product, float]:
    """A block with two holes, and its volume."""
    length = LENGTH * stretch
    shell = extrude(profile((0, 0), (length, 0), (length, HEIGHT), (0, HEIGHT), (0, 0)), WIDTH)
    for share in 0.25, 0.75:
        drill(shell, share * length * X + WIDTH / 2 * Y, HEIGHT * Z, RADIUS)
    return writer.part(f"block {length}", shell), (length * WIDTH - 2 * math.pi * RADIUS ** 2) * HEIGHT


@functools.cache
def write_assembly(folder: Path, faces: int, repeated: bool) -> tuple[Path, float]:
    """Blocks on a cubic lattice, as a STEP file, and their volume."""
    writer, count = Writer(), faces // FACES_OF_PART
    side = math.ceil(count ** (1 / 3))
    parts = [add_part(writer, 1)] * count if repeated else [add_part(writer, 1 + i / count / 4) for i in range(count)]
    writer.assembly("blocks", [(part, PITCH * vector((i % side, i // side % side, i // side ** 2)), Z)
                               for i, (part, _) in enumerate(parts)])
    path = folder / f"blocks-{faces}-{'repeated' if repeated else 'distinct'}.stp"
    path.write_text(writer.text("blocks", "Drilled blocks"))
    return path, sum(volume for _, volume in parts)


def convert(setting: Setting, faces: int, repeated: bool, output: str) -> Run | None:
    """With lengths that do not grow with the assembly, so that each part is the same work."""
    model, volume = write_assembly(setting.scratch, faces, repeated)
    command: Command = [setting.program, "convert", model, "--json", "--threads", "2", "--tol", "0.05", "--gap", "0.5",
                        "-o", setting.scratch / output, *(["--size", "10"] if output.endswith(".msh") else [])]
    done = run(command, LIMIT)
    result = json.loads(done.output) if done else None
    return done if result and result["closed"] and math.isclose(result["volume"], volume, rel_tol=SLACK) else None


def against_a_tenth(repeated: bool, setting: Setting) -> Iterator[Case]:
    for name, output in ("patches", "blocks.txt"), ("quadrilaterals", "blocks.msh"):
        large, small = (convert(setting, faces, repeated, output) for faces in (FACES, FACES // GROWTH))
        yield (Case(name, large.seconds, GROWTH * small.seconds, large.memory, small.memory) if large and small else
               Case(name, None, None))


ROWS = [Row(name, f"{FACES:,} faces in {name} parts", f"{GROWTH} times a tenth of them",
            functools.partial(against_a_tenth, name == "repeated"), ("python3-numpy",))
        for name in ("repeated", "distinct")]
