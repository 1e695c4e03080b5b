"""What a release offered keeps working. Each folder here records one release, and never changes after it."""

import json
import math
import re
import shutil
from collections.abc import Iterator
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

from running import COMMAND, SAMPLES, SOURCE, InFolder
from xml_models import save, sheet, square

HERE = Path(__file__).resolve().parent
MODELS = HERE / "1.0/models"
JSON_TYPES = {bool: "boolean", int: "number", float: "number", str: "string", list: "array", dict: "object"}


def recorded(name: str) -> list[str]:
    return [line for path in HERE.glob(f"*/{name}") for line in path.read_text().splitlines() if line[0] != "#"]


def declarations() -> list[str]:
    text = "".join(header.read_text() for header in sorted((SOURCE / "include/cad2bem").iterdir()))
    text = re.sub(r'//.*|^#ifdef __cplusplus\n.*|^#.*', "", text, flags=re.MULTILINE)
    return [" ".join(found.split()) for found in re.findall(r"[^;{]+(?:\{.*?\}[^;]*)?;", text, re.DOTALL)]


def keys_of(path: str, value: Any) -> Iterator[str]:
    """The path and type of all that is not null. Which stages there are after reading is no promise."""
    if value is not None and not re.search(r"seconds\.(?!read$)", path):
        yield f"{path} {JSON_TYPES[type(value)]}"
    for key, inner in value.items() if isinstance(value, dict) else ():
        yield from keys_of(f"{path}.{key}", inner)
    for inner in value if isinstance(value, list) else ():
        yield from keys_of(f"{path}[]", inner)


def put_inputs() -> None:
    Path("samples").symlink_to(SAMPLES)
    shutil.copytree(MODELS, "copy", ignore=shutil.ignore_patterns("baselines"))
    Path("copy/baselines").mkdir()
    Path("copy/baselines/gone.xml.baseline").touch()
    Path("given.csv").write_text("0;0;0;0\n1;1;0;0,5\n2;0;0;1\n")
    Path("scattered.csv").write_text("0 0 0 0 0\n1 0 0 1 0\n0 1 0 0 1\n1 1 1 1 1\n")
    Path("lines.csv").write_text("1 1 0 0 0 1\n")
    Path(save([square(0), sheet((1.001, 0, 0), (1, 0, 0), (0, 1, 0))])).rename("gap.xml")
    Path(save([sheet((0, 0, 0), (1, 0, 0), (1, 0, 0))])).rename("line.xml")
    Path(save([square(0), sheet((0.7, 0.7, 0), (1, 0, 0), (0, 1, 0)),
               sheet((0.3, 0.3, 0), (1, 0, 1), (-1, 0, 1))])).rename("touch.xml")


class Promises(InFolder):
    def json_of(self, *words: object, status: int = 0) -> Any:
        text = self.call(COMMAND, *words, "--json", status=status)
        return json.loads(text[text.index("{\n"):])

    def assert_recorded(self, offered: set[str], name: str) -> None:
        self.assertEqual(sorted(set(recorded(name)) - offered), [], "a promise is broken")
        self.assertEqual(sorted(offered - set(recorded(name))), [], f"record these in the next release's {name}")

    def test_the_headers_only_grow(self) -> None:
        """A struct or enum that may grow is recorded without its end."""
        promised, offered = recorded("api.txt"), declarations()
        self.assert_recorded({max(filter(line.startswith, promised), key=len, default=line) for line in offered}
                             | {start for start in promised for line in offered if line.startswith(start)}, "api.txt")

    def test_command_lines_keep_their_status_and_keys(self) -> None:
        put_inputs()
        keys: set[str] = set()
        for line in recorded("commands.txt"):
            status, *words = [word.replace("MODELS", str(MODELS)) for word in line.split()]
            keys.update(keys_of(words[0] if int(status) < 2 else "error", self.json_of(*words, status=int(status))))
        self.assert_recorded(keys, "keys.txt")

    def test_every_option_is_in_a_recorded_line(self) -> None:
        used = {(line.split()[1], word.split("=")[0]) for line in recorded("commands.txt") for word in line.split()}
        for command in re.findall(r"^  ([a-z]+) ", self.call(COMMAND, "--help").split("Examples")[0], re.MULTILINE):
            rows = re.findall(r"^  (?:(-.), |    )(--[a-z-]+)", self.call(COMMAND, command, "--help"), re.MULTILINE)
            options = {name for row in rows for name in row} - {"", "--json", "--help", "-h"}
            self.assertEqual([name for name in options if (command, name) not in used], [], command)

    def test_formats_keep_their_names_and_suffixes(self) -> None:
        self.assert_recorded({f"{row['name']} {row['suffix']} {use}" for row in self.json_of("formats")["formats"]
                              for use in ("read", "written", "suffix_decides") if row[use]}, "formats.txt")

    def test_xml_of_version_1_opens_whole(self) -> None:
        for name in "typed.xml", "written.xml":
            with self.subTest(name):
                summary = self.convert(MODELS / name, "-o a.xml")
                self.assertEqual([summary[key] for key in ("unit", "shells", "warnings")], ["cm", 6, []])
                self.assert_near(summary["area"], 15 + 2 + 7.5 + 8 + math.pi / 2 + 4 * math.sqrt(3), 1e-4)
                self.assert_near(summary["volume"], 4 / 3, 1e-4)
                self.assertEqual(summary["groups"], ["deck", "Größe", "ceiling", "wall", "face_6"])
                root = ElementTree.parse("a.xml").getroot()
                self.assertEqual(root.get("exporter"), "a text editor")
                self.assertEqual((root[0].get("name"), root[0].get("colour")), ("pierced & flat", "1 0.5 0"))
                self.assertEqual([face.get("reversed") for face in root[:4]], [None, None, None, "true"])
                self.assertEqual((root[-1].get("body-name"), root[-1].get("solid")), ("gem", "true"))

    def test_xml_of_a_later_version_is_refused(self) -> None:
        Path("later.xml").write_text('<cad2bem version="2"><unknown/></cad2bem>')
        self.assertIn("newer cad2bem", self.json_of("info", "later.xml", status=3)["error"])

    def details_against(self, baseline: list[str]) -> str:
        shutil.copytree(MODELS, "copy", ignore=shutil.ignore_patterns("written*"), dirs_exist_ok=True)
        Path("copy/baselines/typed.xml.baseline").write_text("\n".join(baseline))
        [model] = self.json_of("regress", "copy", status=1)["models"]
        self.assertEqual(model["verdict"], "changed")
        return "\n".join(model["details"])

    def test_a_baseline_of_version_1_opens_whole(self) -> None:
        """Later versions may make other patches. So this alters each stored figure, and expects to hear of it."""
        lines = (MODELS / "baselines/typed.xml.baseline").read_text().splitlines()
        names = [line.split()[0] for line in lines[2:16]]
        details = self.details_against([*lines[:2], *(f"{name} 98765" for name in names), *lines[16:]])
        self.assertEqual(re.findall(r"(\w+) 98765 ->", details), names)
        self.assertIn("at (0, 0, 19)", self.details_against([*lines[:-1], "0 0 19"]))
        self.assertNotRegex(self.details_against([*lines[:2], "faces 1", *lines[3:]]), "shape|area|volume|unit")
