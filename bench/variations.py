"""Rewrites IGES and STEP files so that they describe the same shape in another place or order."""

import random
import re
import subprocess
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]


@dataclass
class Change:
    turn: Array
    shift: Array
    shuffler: random.Random | None = None


def random_turn(chance: random.Random) -> Array:
    turn, _ = np.linalg.qr(np.array([[chance.gauss(0, 1) for _ in range(3)] for _ in range(3)]))
    return turn * np.sign(np.linalg.det(turn))


def reals(values: Array) -> str:
    return ",".join(f"{value:.16E}" for value in values.flat)


def change_step(text: str, change: Change) -> str:
    """Moves every point and direction in space. Placements move with them, so assemblies stay whole."""
    text = text.replace("\n", "")
    last = max(int(number) for number in re.findall(r"#(\d+)\s*=", text))
    name = r"\s*\(\s*(?:'(?:[^']|'')*'|\$)\s*,"

    def spell_out(match: re.Match[str]) -> str:
        axis, reference = (f"#{last + i}" if match[i + 1] == "$" else match[i + 1] for i in (1, 2))
        return f"{match[1]},{axis},{reference})"

    def move(match: re.Match[str]) -> str:
        place = change.turn @ np.array([float(number) for number in match[3].split(",")])
        return f"{match[1]}({reals(place + change.shift if match[2] else place)})"

    def shuffle(match: re.Match[str]) -> str:
        members = match[2].split(",")
        if change.shuffler:
            change.shuffler.shuffle(members)
        return f"{match[1]}({','.join(members)})"

    text = re.sub(rf"(AXIS2_PLACEMENT_3D{name}\s*#\d+)\s*,\s*(\$|#\d+)\s*,\s*(\$|#\d+)\s*\)", spell_out, text)
    head, end, tail = text.rpartition("ENDSEC")
    text = f"{head}#{last + 1}=DIRECTION('',(0.,0.,1.));#{last + 2}=DIRECTION('',(1.,0.,0.));{end}{tail}"
    text = re.sub(rf"((?:(CARTESIAN_POINT)|DIRECTION){name})\s*\(((?:[^,()]+,){{2}}[^,()]+)\)", move, text)
    text = re.sub(rf"(\b(?:CLOSED_SHELL|OPEN_SHELL|GEOMETRIC_SET){name})\s*\(([^()]*)\)", shuffle, text)
    return re.sub(r";\s*#", ";\n#", text)


class Iges:
    """A file with regular lines and the usual delimiters."""

    def __init__(self, text: str) -> None:
        lines = text.splitlines()
        self.sections = {letter: [line[:72] for line in lines if line[72:73] == letter] for letter in "SGDP"}
        self.pointers = range(1, len(self.sections["D"]), 2)

    def field(self, pointer: int, index: int) -> int:
        """Of the directory entry, from 0 and with nine to a line."""
        return int(self.sections["D"][pointer - 1 + index // 9][index % 9 * 8:][:8].strip() or 0)

    def parameters(self, pointer: int) -> list[str]:
        lines = self.sections["P"][self.field(pointer, 1) - 1:][:self.field(pointer, 12)]
        return [item.strip() for item in "".join(line[:64] for line in lines).split(";")[0].split(",")]

    def rewrite(self, pointer: int, values: list[str]) -> None:
        """The old lines stay, as a comment of the entity before."""
        directory, lines = self.sections["D"], self.sections["P"]
        directory[pointer - 1] = f"{directory[pointer - 1][:8]}{len(lines) + 1:8}{directory[pointer - 1][16:]}"
        directory[pointer] = f"{directory[pointer][:24]}{len(values):8}{directory[pointer][32:]}"
        lines += [f"{value + (',' if i < len(values) else ';'):64}{pointer:8}" for i, value in enumerate(values, 1)]

    def add(self, values: list[str], matrix: int = 0) -> int:
        pointer = len(self.sections["D"]) + 1
        self.sections["D"] += [f"{values[0]:>8}{matrix:48}{'00000000':>16}", f"{values[0]:>8}{'':64}"]
        self.rewrite(pointer, values)
        return pointer

    def text(self) -> str:
        counts = "".join(f"{letter}{len(lines):7}" for letter, lines in self.sections.items())
        sections = {**self.sections, "T": [counts]}
        return "".join(f"{line:72}{letter}{i:7}\n" for letter in sections for i, line in enumerate(sections[letter], 1))


def change_iges(text: str, change: Change) -> str:
    """Puts all that no group holds into a subfigure, of which there is one instance."""
    file = Iges(text)
    members: set[int] = set()
    for pointer in file.pointers:
        kind = file.field(pointer, 0)
        if kind in (308, 514) or (kind == 402 and file.field(pointer, 13) in (1, 7, 14, 15)):
            values = file.parameters(pointer)
            first, width = 4 if kind == 308 else 2, 2 if kind == 514 else 1
            end = first + width * int(values[first - 1])
            items = [values[i:i + width] for i in range(first, end, width)]
            members.update(int(item[0]) for item in items)
            if change.shuffler:
                change.shuffler.shuffle(items)
                file.rewrite(pointer, values[:first] + sum(items, []) + values[end:])
    roots = [str(pointer) for pointer in file.pointers if pointer not in members]
    if change.shuffler:
        change.shuffler.shuffle(roots)
    matrix = file.add(["124", *reals(np.column_stack([change.turn, change.shift])).split(",")])
    file.add(["408", str(file.add(["308", "0", "", str(len(roots)), *roots])), "0.", "0.", "0."], matrix)
    return file.text()


CHANGERS: dict[str, Callable[[str, Change], str]] = {"iges": change_iges, "step": change_step}


def export_iges(model: Path, folder: Path, as_solids: bool, scale: float, timeout: float) -> Path:
    """Has Open CASCADE write a STEP model as IGES in millimetres. Its script sees no name that a user chose."""
    (folder / "original.stp").write_bytes(model.read_bytes())
    script = ["pload MODELING XSDRAW", "testreadstep original.stp shape", f"param write.iges.brep.mode {as_solids:d}"]
    if scale != 1:
        script += ["trotate shape 0 0 0 1 2 3 40", f"tscale shape 0 0 0 {scale} -copy"]
    (folder / "export.tcl").write_text("\n".join([*script, "brepiges shape exported.igs", ""]))
    command = ["occt-draw", "-b", "-f", "export.tcl"]
    subprocess.run(command, cwd=folder, capture_output=True, timeout=timeout, check=True)
    return folder / "exported.igs"
