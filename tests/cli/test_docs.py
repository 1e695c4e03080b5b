"""The docs and the help show only commands that work, and leave out no option."""

import json
import re
import shlex
from pathlib import Path

from running import COMMAND, SAMPLES, SOURCE, InFolder

PAGES = [SOURCE / "README.md", *sorted((SOURCE / "docs").glob("*.md"))]


def commands_on_samples(text: str) -> list[list[str]]:
    lines = re.findall(r"^ +(?:\$ )?(?:build/)?cad2bem (.*\bsamples\b.*)$", text.replace("\\\n", ""), re.MULTILINE)
    return [shlex.split(line, comments=True) for line in lines]


class Docs(InFolder):
    def help_texts(self) -> list[str]:
        commands = self.call(COMMAND, "--help").split("Commands:\n")[1].split("\n\n")[0]
        return [self.call(COMMAND, line.split()[0], "--help") for line in commands.splitlines()]

    def test_commands_on_samples_succeed(self) -> None:
        Path("samples").symlink_to(SAMPLES)
        texts = [page.read_text(encoding="utf-8") for page in PAGES] + self.help_texts()
        commands = {tuple(words) for text in texts for words in commands_on_samples(text)}
        self.assertGreater(len(commands), 20)
        # The regression run is a test of its own.
        for words in sorted(words for words in commands if words[0] != "regress"):
            with self.subTest(" ".join(words)):
                self.call(COMMAND, *words)

    def test_xml_examples_convert(self) -> None:
        examples = re.findall(r"```xml\n(.*?)```", (SOURCE / "docs/xml-format.md").read_text(), re.DOTALL)
        self.assertTrue(examples)
        for example in examples:
            Path("example.xml").write_text(example)
            self.assertEqual(self.convert(Path("example.xml").resolve(), "-o a.txt")["warnings"], [])

    def test_every_option_format_and_key_is_documented(self) -> None:
        manual = "".join(page.read_text(encoding="utf-8") for page in PAGES)
        options = re.findall(r"^  (?:-., |    )(--[a-z-]+)", "".join(self.help_texts()), re.MULTILINE)
        formats = [entry["name"] for entry in json.loads(self.call(COMMAND, "formats", "--json"))["formats"]
                   if entry["written"]]
        keys = list(self.convert("cube.igs", "-o a.msh"))
        self.assertEqual([word for word in options + formats + keys if not re.search(f"[` ]{word}[` ]", manual)], [])

    def test_folders_include_only_those_above_them(self) -> None:
        folders = re.findall(r"^\| `(src/\w+|formats)` ", (SOURCE / "docs/architecture.md").read_text(), re.MULTILINE)
        self.assertEqual(sorted(folders), ["formats", *sorted(f"src/{path.name}" for path in SOURCE.glob("src/*"))])
        names = [Path(folder).name for folder in folders]
        for place, folder in enumerate(folders):
            allowed = {"cli"} if folder == "src/cli" else set(names[:place + 1])
            for path in (SOURCE / folder).rglob("*.[ch]"):
                self.assertLessEqual(set(re.findall(r'#include "(\w+)/', path.read_text())), allowed, path)

    def test_links_lead_somewhere(self) -> None:
        for page in PAGES:
            for target, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", page.read_text(encoding="utf-8")):
                with self.subTest(page=page.name, target=target, anchor=anchor):
                    path = page.parent / target if target else page
                    self.assertTrue(path.exists())
                    if anchor:
                        headings = re.findall(r"^#+ (.*)", path.read_text(encoding="utf-8"), re.MULTILINE)
                        self.assertIn(anchor, [re.sub(r"[^\w -]", "", title).lower().replace(" ", "-")
                                               for title in headings])
