"""The Debian package, unpacked outside the checkout, serves users of the command, CMake and pkg-config."""

import re
import shutil
from pathlib import Path

from running import BUILD, SAMPLES, SOURCE, InFolder

EXAMPLE = SAMPLES / "embedding"


class Package(InFolder):
    def assert_example_runs(self, program: str, **environment: str) -> None:
        self.assertRegex(self.call(program, SAMPLES / "cube.igs", status=0, **environment), r"enclose 1000 mm\^3")

    def build_example(self, *options: str) -> None:
        for static in "OFF", "ON":
            self.call("cmake", "-S", EXAMPLE, "-B", "example", f"-DEMBED_STATIC={static}", *options)
            self.call("cmake", "--build", "example", "--parallel", 2, "--target", "embed")
            self.assert_example_runs("example/embed")

    def check_command(self, prefix: Path) -> None:
        command = prefix / "bin/cad2bem"
        self.call(command, "convert", prefix / "share/doc/cad2bem/samples/bracket.igs", "-o", "a.msh", "-o", "a.xml")
        self.call("xmllint", "--noout", "--schema", prefix / "share/cad2bem/cad2bem.xsd", "a.xml")
        page = self.call("groff", "-man", "-ww", "-Tascii", "-P-cbu", prefix / "share/man/man1/cad2bem.1")
        self.assertIn("--per-circle N", page)
        self.assertNotIn("troff:", page)
        for words, expected in ("con", "convert"), ("convert --per-c", "--per-circle"), \
                               ("convert --format be", "bembel bempp"), ("convert --elements t", "tri"):
            script = f"""source {prefix}/share/bash-completion/completions/cad2bem
                         COMP_WORDS=({command} {words}) COMP_CWORD={len(words.split())}
                         _cad2bem {command} "${{COMP_WORDS[-1]}}" "${{COMP_WORDS[-2]}}"; echo "${{COMPREPLY[*]}}" """
            self.assertEqual(self.call("bash", "-c", script).strip(), expected)

    def check_library(self, prefix: Path) -> None:
        [library] = prefix.rglob("libcad2bem.so")
        headers = "".join(header.read_text() for header in (prefix / "include/cad2bem").iterdir())
        for table, file in ("--dynamic", library), ("--extern-only", library.with_suffix(".a")):
            exported = self.call("nm", "--defined-only", "--format=just-symbols", table, file).split()
            self.assertEqual(sorted(exported), sorted(re.findall(r"^C2B_API [^(]*?(\w+)\(", headers, re.MULTILINE)))
        found = {"PKG_CONFIG_PATH": str(library.parent / "pkgconfig")}
        flags = self.call("pkg-config", "--cflags", "--libs", "cad2bem", status=0, **found).split()
        self.call("cc", EXAMPLE / "embed.c", "-o", "embed", *flags)
        self.assert_example_runs("./embed", LD_LIBRARY_PATH=str(library.parent))
        flags = self.call("pkg-config", "--static", "--cflags", "--libs", "cad2bem", status=0, **found).split()
        self.call("cc", EXAMPLE / "embed.c", "-o", "embed", *(flag.replace("-lcad2bem", "-l:libcad2bem.a")
                                                              for flag in flags))
        self.assert_example_runs("./embed")
        self.build_example(f"-DCMAKE_PREFIX_PATH={prefix}")

    def test_debian_package(self) -> None:
        self.call("cpack", "--config", BUILD / "CPackConfig.cmake", "-B", Path.cwd())
        [package] = Path().glob("cad2bem_*.deb")
        dependencies = self.call("dpkg-deb", "--field", package, "Depends")
        for name in "libspqr", "libxml2", "libjansson", "zlib":
            self.assertIn(name, dependencies)
        self.call("dpkg-deb", "--extract", package, "root")
        self.check_command(Path("root/usr").resolve())
        self.check_library(Path("root/usr").resolve())

    def test_fetched_from_git(self) -> None:
        """From a repository of the files as they are now, which need not be committed."""
        for name in "cmake", "formats", "include", "scripts", "src":
            shutil.copytree(SOURCE / name, Path("repository", name))
        shutil.copy(SOURCE / "CMakeLists.txt", "repository")
        for words in "init -b main", "add .", "-c user.name=test -c user.email=test@localhost commit -m test":
            self.call("git", "-C", "repository", *words.split())
        self.build_example(f"-DCAD2BEM_REPOSITORY={Path('repository').resolve().as_uri()}")
