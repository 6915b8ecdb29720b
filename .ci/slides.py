"""Typesets a class's terms, and generated tall and wide trees, with pdflatex and Typst.

Usage: slides.py PROGRAM FOLDER. The files are left in FOLDER, to be looked at.
"""

import os
import re
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import typst

PROGRAM, FOLDER = Path(sys.argv[1]).resolve(), Path(sys.argv[2]).resolve()
CLASS = (Path(__file__).parent.parent / "tests/cases/class.lam").read_text().splitlines()
TALL = [":derive 14ᶜ", ":derive " + "".join(f"λx{n}. " for n in range(16)) + "x0", ":derive plusᶜ 3ᶜ 3ᶜ"]
WIDE = [
    ":derive λx. x × x ⇒ {" + ", ".join(f"({n}, {n * n})" for n in range(14)) + "}",
    ":derive (((1 + 2) + (3 + 4)) + ((5 + 6) + (7 + 8))) × (((1 + 2) + (3 + 4)) + ((5 + 6) + (7 + 8)))",
    ":derive λč ł ϕ ℓ xᵢ жук ά. жук",
]
OTHERS = [":steps predᶜ twoᶜ", ":rules cbv", ":check Δ ↓ u ↦ u", ":tables fact 3", ":prove twoᶜ\n↦-intro"]


def run(*command: str | Path, script: str = "") -> str:
    environment = {**os.environ, "LAMDEN_HOME": str(FOLDER)}
    done = subprocess.run(
        command, cwd=FOLDER, input=script, env=environment, capture_output=True, text=True, errors="replace", check=False
    )
    assert done.returncode == 0, f"{command}:\n{done.stdout[-3000:]}{done.stderr[-3000:]}"
    return done.stdout


def typeset(name: str) -> None:
    slides = (FOLDER / f"{name}-slides.tex").read_text()
    assert not re.search(r"\\(tiny|scriptsize)|U\+", slides), name
    # With nothing scaled, whatever does not fit its frame in \footnotesize is reported as overfull.
    unscaled = slides.replace("max width=\\linewidth", "").replace("\\documentclass[", "\\documentclass[handout,")
    (FOLDER / f"{name}-handout.tex").write_text(unscaled)
    for source in (name, f"{name}-handout"):
        log = run("pdflatex", "-interaction=nonstopmode", "-halt-on-error", f"{source}.tex")
        assert "Overfull" not in log, f"{source}.tex leaves the page"
    typst.compile(FOLDER / f"{name}.typ", output=FOLDER / f"{name}-typst.pdf")


def main() -> None:
    FOLDER.mkdir(parents=True, exist_ok=True)
    statements = [line for line in CLASS if line.startswith(":derive")] + TALL + WIDE + OTHERS
    script = [line for line in CLASS if not line.startswith(":derive")]
    for number, statement in enumerate(statements):
        export = ":export! --last" if statement in OTHERS else ":export!"
        script += [statement, f"{export} c{number}.tex", f"{export} c{number}.typ"]
        script += [f"{export} --beamer c{number}-slides.tex"]
    run(PROGRAM, script="\n".join([*script, ":abort"]))
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        for typesetting in [pool.submit(typeset, f"c{number}") for number in range(len(statements))]:
            typesetting.result()
    print(f"slides: {len(statements)} answers are typeset")


main()
