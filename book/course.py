"""An mdBook preprocessor. It renders each lesson that `course.md` links to, as a page under that one.

It builds the program, unless LAMDEN_REPL names one.
"""

import json
import os
import re
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

Chapter = dict[str, Any]
PROGRAM = [os.environ["LAMDEN_REPL"]] if "LAMDEN_REPL" in os.environ else ["cargo", "run", "--quiet", "--locked", "--"]


def rendered(name: str) -> str:
    with tempfile.TemporaryDirectory() as folder:
        out = Path(folder) / "lesson.md"
        command = [*PROGRAM, "--render", name, "--handout", "--out", str(out)]
        subprocess.run(command, cwd=Path(__file__).resolve().parent.parent, stdout=sys.stderr, check=True)
        return out.read_text(encoding="utf-8")


def page(name: str, number: int, course: Chapter) -> Chapter:
    heading, rest = rendered(name).split("\n", 1)
    return {
        "name": heading.removeprefix("# "),
        "content": f"{heading}\n\n[Take this lesson live](../../#lesson={name}), or type `:lesson {name}`.\n{rest}",
        "number": [*course["number"], number],
        "sub_items": [],
        "path": f"course/{name}.md",
        "source_path": None,
        "parent_names": [course["name"]],
    }


def main() -> None:
    _, book = json.load(sys.stdin.buffer)
    for item in book["items"]:
        if (course := item["Chapter"])["path"] == "course.md":
            names = re.findall(r"\(course/(\w+)\.md\)", course["content"])
            course["sub_items"] = [{"Chapter": page(name, number, course)} for number, name in enumerate(names, 1)]
    json.dump(book, sys.stdout)


# mdBook first asks whether its output format is supported.
if sys.argv[1:2] != ["supports"]:
    main()
