"""Renders every built-in lesson in every format, and compiles the results with pdflatex and Typst.

Usage: lectures.py PROGRAM FOLDER. The files are left in FOLDER/lectures, to be looked at.
"""

import os
import struct
import subprocess
import sys
import zlib
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import typst

PROGRAM, FOLDER = Path(sys.argv[1]).resolve(), Path(sys.argv[2]).resolve() / "lectures"
ROOT = Path(__file__).resolve().parent.parent
LESSONS = sorted((ROOT / "lessons").glob("*.md"))
AWKWARD = ROOT / "tests/homework/awkward.md"


def run(*command: str | Path) -> str:
    environment = {**os.environ, "LAMDEN_HOME": str(FOLDER)}
    done = subprocess.run(command, cwd=FOLDER, env=environment, capture_output=True, text=True, errors="replace", check=False)
    assert done.returncode == 0, f"{command}:\n{done.stdout[-3000:]}{done.stderr[-3000:]}"
    return done.stdout


def square() -> bytes:
    """A grey PNG."""

    def chunk(body: bytes) -> bytes:
        return struct.pack(">I", len(body) - 4) + body + struct.pack(">I", zlib.crc32(body))

    header, pixels = struct.pack(">IIBBBBB", 64, 64, 8, 0, 0, 0, 0), zlib.compress((b"\0" + b"\x80" * 64) * 64)
    return b"\x89PNG\r\n\x1a\n" + chunk(b"IHDR" + header) + chunk(b"IDAT" + pixels) + chunk(b"IEND")


def render(lesson: Path) -> None:
    name = lesson.stem
    for extension in ("html", "md", "typ", "tex"):
        run(PROGRAM, "--render", lesson, "--out", f"{name}.{extension}")
    run(PROGRAM, "--render", lesson, "--beamer", "--out", f"{name}-slides.tex")
    for source in (name, f"{name}-slides"):
        log = run("pdflatex", "-interaction=nonstopmode", "-halt-on-error", f"{source}.tex")
        assert "Overfull" not in log, f"{source}.tex leaves the page"
        assert lesson not in LESSONS or "[U+" not in (FOLDER / f"{source}.tex").read_text(), f"{source}.tex lacks a symbol"
    typst.compile(FOLDER / f"{name}.typ", output=FOLDER / f"{name}-typst.pdf")


def text_stays_text() -> None:
    for pdf in ("awkward", "awkward-slides", "awkward-typst"):
        text = " ".join(run("pdftotext", f"{pdf}.pdf", "-").split())
        for phrase in (r"100% of $5 & #1 a_b {x} ~y ^z \input{no} @ref", r"\end{frame}", '#panic("no")', "--x <<y>>"):
            assert phrase in text, f"{pdf}.pdf lacks {phrase}"
        assert len(run("pdfimages", "-list", f"{pdf}.pdf").splitlines()) > 2, f"{pdf}.pdf lacks its picture"


def main() -> None:
    notes = FOLDER / "notes"
    notes.mkdir(parents=True, exist_ok=True)
    (notes / "a 50% square.png").write_bytes(square())
    (notes / AWKWARD.name).write_bytes(AWKWARD.read_bytes())
    assert len(LESSONS) == 16
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        for rendering in [pool.submit(render, lesson) for lesson in [*LESSONS, notes / AWKWARD.name]]:
            rendering.result()
    text_stays_text()
    print(f"lectures: {len(LESSONS)} lessons are typeset")


main()
