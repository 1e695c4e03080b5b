"""The commands convert and info, as scripts and people at a terminal meet them."""

import json
import os
import pty
import re
import shutil
import signal
import subprocess
import time
from pathlib import Path

import numpy as np

import solver_files as files
from running import BUILD, COMMAND, SAMPLES, InFolder

CUBE = SAMPLES / "cube.igs"
ALL_KINDS = "-o a.msh -o a.txt -o a.dat -o a.xml -o a.igs -o a.vtu -o a.nas".split()

# Each with its exit status and a part of its message.
REFUSALS = [
    ("", 2, "no input file"),
    ("cube.igs", 2, "no output file"),
    ("cube.igs -o a.msh --tolerance 1", 2, "did you mean '--tol'"),
    ("cube.igs -o a.msh --size", 2, "needs a value"),
    ("cube.igs -o a.msh --size 0,5", 2, "not '0,5'"),
    ("cube.igs -o a.msh --size 1e-5", 2, "elements"),
    ("cube.igs -o a.msh --turn 90", 2, "an axis and degrees"),
    ("cube.igs -o a.msh --scale nan", 2, "not 'nan'"),
    ("cube.igs -o a.msh --group-by size", 2, "one of name, face"),
    ("cube.igs -o a.msh --body lid", 2, "no body 'lid'"),
    ("cube.igs -o a.msh --size top=1", 2, "is called 'top'"),
    ("cube.igs -o a.msh --size face_1=x", 2, "not 'x'"),
    ("cube.igs -o a.msh --per-wavelength 8", 2, "needs a --wavelength"),
    ("cube.igs -o a.obj", 2, "names no format"),
    ("cube.igs -o a.txt --format gmsh", 2, "the suffix says geopdes"),
    ("cube.igs -o a.stl --elements quad", 2, "only triangles"),
    ("cube.igs -o a.msh -o a.gdf --order 2", 2, "no elements of order 2"),
    ("cube.igs -o a.pnl --units mm", 2, "lengths in m,"),
    ("cube.igs -o a.msh --format scuff -o a.qui", 2, "give --units"),
    ("cube.igs -o a.lst -o a.qui", 2, "the same file"),
    ("cube.igs -o ./cube.igs", 2, "overwrite the input"),
    ("missing.igs -o old.msh", 3, "missing.igs"),
    ("empty.igs -o old.msh", 3, "empty"),
    ("cut.igs -o old.msh", 3, "cut.igs"),
    ("cut.stp -o old.msh", 3, "cut.stp"),
    ("old.msh -o a.msh", 3, "none of the formats"),
    (". -o a.msh", 3, "."),
    ("line.xml -o old.msh", 4, "line.xml"),
    ("cube.igs -o old.msh -o nowhere/a.txt", 5, "nowhere/a.txt"),
    ("cube.igs -o old.msh -o /dev/full --format gmsh", 5, "No space left"),
]

NAMED = """<cad2bem version="1" unit="m">{}</cad2bem>""".format("".join(
    f'<face {labels}><surface degree="1 1"><points>{x} 0 0 {x + 1} 0 0 {x} 1 0 {x + 1} 1 0</points></surface></face>'
    for x, labels in ((0, 'name="a" group="deck" colour="1 0 0" body="1" body-name="barge"'),
                      (1, 'name="a" colour="0 0 1" body="1" body-name="barge"'),
                      (2, 'group="deck" colour="1 0 0" body="1" body-name="barge"'),
                      (5, 'body="2"'))))


def folder_contents() -> dict[str, bytes]:
    return {path.name: path.read_bytes() for path in Path().iterdir() if path.is_file()}


class Convert(InFolder):
    def test_a_refusal_names_its_cause_and_changes_no_file(self) -> None:
        shutil.copy(CUBE, ".")
        Path("old.msh").write_text("old")
        Path("empty.igs").touch()
        Path("cut.igs").write_bytes(CUBE.read_bytes()[:7000])
        Path("cut.stp").write_bytes((SAMPLES / "flange.stp").read_bytes()[:7000])
        Path("line.xml").write_text('<cad2bem version="1" unit="m"><face><surface degree="1 1">'
                                    "<points>0 0 0  1 0 0  0 0 0  1 0 0</points></surface></face></cad2bem>")
        before = folder_contents()
        for words, status, cause in REFUSALS:
            with self.subTest(words):
                [line] = [line for line in self.call(COMMAND, "convert", *words.split(), status=status).splitlines()
                          if not line.startswith("cad2bem: warning:")]
                self.assertRegex(line, "^cad2bem: error: ")
                self.assertIn(cause, line)
                self.assertEqual(folder_contents(), before)

    def test_a_full_disk_leaves_the_old_files(self) -> None:
        formats = json.loads(self.call(COMMAND, "formats", "--json"))["formats"]
        outputs = [f"--format {row['name']} -o a{row['suffix']}" for row in formats if row["written"]]
        for words in outputs + ["--report a.html"]:
            with self.subTest(words):
                Path(words.split()[-1]).write_text("old")
                before = folder_contents()
                self.assertIn("cannot be written", self.call("bash", "-c", f'ulimit -f 1; "$0" convert "$1" {words}',
                                                             COMMAND, SAMPLES / "cylinder.igs", status=5))
                self.assertEqual(folder_contents(), before)

    def test_summary_and_json_agree_with_a_cube(self) -> None:
        text = self.call(COMMAND, "convert", CUBE, "--size", "5", "-o", "a.msh", "-o", "a.txt")
        for line in "faces +6", "patches +6,", "mesh +24 quadrilaterals, 26 nodes", "surface +closed", \
                    r"area +600 mm\^2", r"volume +1000 mm\^3", "deviation ", "wrote +a.msh":
            self.assertRegex(text, f"(?m)^{line}")
        summary = self.convert(CUBE, "--units cm -o a.txt")
        self.assertEqual([summary[key] for key in ("faces", "patches", "closed", "warnings")], [6, 6, True, []])
        self.assert_near(summary["volume"], 1, 1e-12)
        self.assertIn("read", summary["seconds"])
        self.assertEqual(self.call(COMMAND, "convert", CUBE, "-q", "-o", "a.txt"), "")

    def test_threads_and_locale_change_no_byte(self) -> None:
        Path("locales").mkdir()
        self.call("localedef", "-i", "de_DE", "-f", "UTF-8", "locales/de_DE.UTF-8")
        self.call(COMMAND, "convert", SAMPLES / "flange.stp", *ALL_KINDS, "--tol", "0.02", "--threads", 1)
        first = folder_contents()
        self.call(COMMAND, "convert", SAMPLES / "flange.stp", *ALL_KINDS, "--tol", "0.02", "--threads", 5,
                  LOCPATH=str(Path("locales").resolve()), LC_ALL="de_DE.UTF-8")
        self.assertTrue(folder_contents() == first)

    def test_xml_keeps_the_model(self) -> None:
        for sample in "bracket.igs", "assembly.stp", "capsule.stp", "hollow-ball.stp", "horn.igs":
            with self.subTest(sample):
                first = self.convert(sample, "-o a.xml")
                second = self.convert(Path("a.xml").resolve(), "-o b.xml")
                for key in "closed", "shells", "groups", "unit":
                    self.assertEqual(second[key], first[key])
                self.assert_near(second["area"], first["area"], 1e-3)
                self.assert_near(second["volume"], first["volume"], 1e-3)
                self.convert(Path("b.xml").resolve(), "-o c.xml")
                self.assertTrue(Path("b.xml").read_text() == Path("c.xml").read_text())

    def test_groups(self) -> None:
        Path("named.xml").write_text(NAMED)
        for options, groups in (("", ["deck", "a", "face_4"]), ("--group-by face", ["a", "a", "face_3", "face_4"]),
                                ("--group-by colour", ["colour_ff0000", "colour_0000ff", "no_colour"]),
                                ("--group-by body", ["barge", "body_2"]), ("--group-by model", ["model"]),
                                ("--body b*", ["deck", "a"]), ("--body 2", ["face_1"])):
            with self.subTest(options):
                self.assertEqual(self.convert(Path("named.xml").resolve(), f"-o a.txt {options}")["groups"], groups)

    def test_sizes_by_name_and_by_wavelength(self) -> None:
        Path("named.xml").write_text(NAMED)
        for options, barge, other in (("--size 0.25 --size bar*=0.05", 0.05, 0.25),
                                      ("--wavelength 0.6 --size body_2=0.5", 0.1, 0.1),
                                      ("--wavelength 1 --per-wavelength 4 --size body_2=0.1", 0.25, 0.1)):
            with self.subTest(options):
                self.convert(Path("named.xml").resolve(), f"{options} -o a.qui")
                names = files.read_fastcap("a.qui").names
                np.testing.assert_allclose(np.sqrt([3 / names.count("barge"), 1 / names.count("body_2")]),
                                           [barge, other], rtol=0.15)

    def test_a_degree_holds_for_all_patches(self) -> None:
        for degree in 1, 2, 4:
            summary = self.convert("cylinder.igs", f"--degree {degree} --tol 0.05 -o a.txt")
            self.assertEqual({tuple(patch.degrees) for patch in files.read_geopdes("a.txt")}, {(degree, degree)})
            self.assert_near(summary["area"], 800 * np.pi, 0.01)

    def test_placements_act_in_order_and_keep_the_outside(self) -> None:
        options = "--units cm --move 1,0,0 --turn z,90 --scale 2 --mirror z"
        self.convert(CUBE, f"{options} -o a.txt")
        panels = files.panels_of(files.read_geopdes("a.txt"), 1)
        box = json.loads(self.call(COMMAND, "info", CUBE, "--json", *options.split()))["box"]
        for corners in [box["low"], box["high"]], [panels.corners.min(axis=(0, 1)), panels.corners.max(axis=(0, 1))]:
            np.testing.assert_allclose(corners, [[-2, 2, -2], [0, 4, 0]], atol=1e-12)
        self.assert_near(panels.volume(), 8, 1e-12)

    def test_a_mirror_image_closes_a_hull(self) -> None:
        summary = self.convert("wigley.igs", "--add-mirror z -o a.txt")
        self.assertTrue(summary["closed"])
        self.assert_near(summary["volume"], 2 * 4 / 9 * 100 * 10 * 6.25, 1e-3)

    def test_info_lists_bodies_and_entities(self) -> None:
        model = json.loads(self.call(COMMAND, "info", SAMPLES / "assembly.stp", CUBE, "--json"))
        self.assertEqual([(body["name"], body["faces"]) for body in model["body_list"]],
                         [("plate", 8), ("pin", 5), ("pin", 5), (None, 6)])
        self.assertEqual([file["format"] for file in model["files"]], ["step", "iges"])
        self.assertIn({"kind": "MANIFOLD_SOLID_BREP", "read": 2, "skipped": 0}, model["files"][0]["entities"])
        self.assertRegex(self.call(COMMAND, "info", CUBE), r"size +10 x 10 x 10")

    def test_a_mistyped_command_gets_a_suggestion(self) -> None:
        self.assertIn("did you mean 'convert'", self.call(COMMAND, "covnert", status=2))
        self.assertRegex(self.call(COMMAND, "--version"), r"^cad2bem \d+\.\d+\.\d+\n$")

    def test_help_may_come_first(self) -> None:
        self.assertEqual(self.call(COMMAND, "help", "fit"), self.call(COMMAND, "fit", "--help"))
        self.assertEqual(self.call(COMMAND, "help", "--help"), self.call(COMMAND, "-h"))

    def test_a_library_that_cannot_be_loaded_is_named(self) -> None:
        """An empty file of its name comes first in the search. No --partial may hide that."""
        needed = self.call("objdump", "-p", BUILD / "libcad2bem.so")
        for library, sample in ("libxml2", "saddle.xml"), ("libspqr", "sphere.igs"):
            [name] = re.findall(rf"NEEDED +({library}\S+)", needed)
            Path(name).touch()
            message = self.call(COMMAND, "convert", SAMPLES / sample, "-o", "a.txt", "--partial", status=4,
                                LD_LIBRARY_PATH=".")
            self.assertIn(f"the library {name} is needed for", message)
            Path(name).unlink()
            self.assertEqual(folder_contents(), {})

    def test_a_terminal_shows_progress_and_ctrl_c_leaves_nothing(self) -> None:
        """The second output is a pipe that nobody reads, so the command waits with the first one half done."""
        os.mkfifo("b.msh")
        terminal, its_end = pty.openpty()
        with subprocess.Popen([COMMAND, "convert", CUBE, "-o", "a.msh", "-o", "b.msh"], stderr=its_end,
                              preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL)) as process:
            os.close(its_end)
            shown = b""
            while b"cad2bem: write, " not in shown:
                shown += os.read(terminal, 1000)
            while len(os.listdir()) < 2:
                os.read(terminal, 1000)
            # A signal that comes just before the pipe is opened cannot end that wait, but the next one does.
            while process.poll() is None:
                process.send_signal(signal.SIGINT)
                time.sleep(0.1)
        os.close(terminal)
        self.assertEqual(process.returncode, -signal.SIGINT)
        self.assertEqual(os.listdir(), ["b.msh"])
