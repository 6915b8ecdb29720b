"""Checks on whole files that no lemma which Agda rejects holds here, or goes unreported.

Usage: modules.py PROGRAM FOLDER.
"""

import os
import random
import re
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

PROGRAM, FOLDER = Path(sys.argv[1]).resolve(), Path(sys.argv[2]).resolve() / "modules"
ROOT = Path(__file__).resolve().parent.parent
RULES = (ROOT / "src/render/agda/standalone.agda").read_text()
FENCES = {
    ".agda": ("", ""),
    ".lagda.md": ("```agda\n", "```\n"),
    ".lagda": ("\\begin{code}\n", "\\end{code}\n"),
    ".lagda.tex": ("\\begin{code}\n", "\\end{code}\n"),
}
# The prompt reads the two names of each pair alike, or gives one a meaning of its own.
TWINS = [("v′", "v'"), ("a-b", "a_b"), ("bot", "wrong"), ("Δ", "Delta"), ("x^c", "xᶜ"), ("é", "e\u0301"), ("K", "u↦u")]
LEMMAS = [
    "it : ∀ {A B} → A ⊑ A ⊔ B\nit = ⊑-conj-R1 ⊑-refl\n",
    "it : ∀ {A B} → `∅ ⊢ ƛ ƛ # 1 ↓ A ↦ B ↦ _\nit {A} = ↦-intro {v = A} (↦-intro var)\n",
    "it : ∀ {A B} → B ⊑ A ⊔ B\nit {A} {B} = less\n  where\n  less : B ⊑ A ⊔ B\n  less = ⊑-conj-R2 ⊑-refl\n",
    "module P where\n  A : Value\n  A = ⊥\nmodule Q where\n  B : Value\n  B = ⊥ ↦ ⊥\nopen P\nit : A ⊑ Q.B\nit = ⊑-bot\n",
]
# Each looks as if it hid what follows, and does not.
DECOYS = ["-- {-\n", "{- -- -}\n", '{- " -}\n', '{-# WARNING_ON_USAGE suc "{-" #-}\n']
LITERALS = [
    'open import Agda.Builtin.String\ns : String\ns = "{-"\n',
    "open import Agda.Builtin.Char\nc : Char\nc = '\"'\n",
]
OPENINGS = {
    ".agda": [""],
    ".lagda.md": ["```not a fence\n```\n", "So: ```agda\n", "```text\n```agda\n```\n  ```agda \n", "````\n"],
    ".lagda": ["So \\begin{code} too\n", "```\n\\% \\begin{code}\n"],
    ".lagda.tex": ["% \\begin{code}\n\\\\begin{code}\nprose\n{\\begin{code}\n"],
}


def run(*command: str | Path) -> subprocess.CompletedProcess[str]:
    environment = {**os.environ, "LAMDEN_HOME": str(FOLDER)}
    return subprocess.run(command, cwd=FOLDER, env=environment, capture_output=True, text=True, check=False)


def write(stem: str, ending: str, text: str) -> str:
    # Agda's strings bring their own numerals.
    rules = RULES.replace("{-# BUILTIN NATURAL ℕ #-}", "") if "Agda.Builtin" in text else RULES
    (FOLDER / (stem + ending)).write_text(f"{FENCES[ending][0]}module {stem} where\n{rules}\n{text}")
    return stem + ending


def generated(chance: random.Random, stem: str) -> str:
    """A right lemma with look-alike names, one of which may then be changed for the other."""
    twins, ending, lemma = chance.sample(chance.choice(TWINS), 2), chance.choice(list(FENCES)), chance.choice(LEMMAS)
    if chance.random() < 0.6:
        at = chance.choice(list(re.finditer(r"\b[AB]\b", lemma))).start()
        lemma = lemma[:at] + ("B" if lemma[at] == "A" else "A") + lemma[at + 1 :]
    lemma = re.sub(r"\b[AB]\b", lambda found: twins["AB".index(found[0])], lemma)
    decoy = chance.choice(DECOYS if "#" in lemma else DECOYS + LITERALS)
    close, opening = FENCES[ending][1], chance.choice(OPENINGS[ending])
    return write(stem, ending, f"{decoy}{close}{opening}{lemma}-- -}}\n{close}")


def is_accepted(name: str, lemma: str) -> bool:
    by_agda, by_us = run("agda", "--safe", "--no-libraries", "-i", ".", name), run(PROGRAM, name)
    both = f"{name}:\n{by_agda.stdout}\n{by_us.stdout}{by_us.stderr}"
    holds = f"holds: {lemma} " in by_us.stdout
    assert holds == (by_agda.returncode == 0), both
    assert holds or by_us.returncode == 1 or re.search(rf"skipped [^:]*\b{lemma}\b", by_us.stdout), both
    return holds


def main() -> None:
    FOLDER.mkdir(parents=True, exist_ok=True)
    samples = (ROOT / "tests/agda/samples.txt").read_text().split("\n=== ")[1:]
    names, lemmas = [], []
    for n, sample in enumerate(samples):
        heading, text = sample.split("\n", 1)
        names.append(write(f"S{n}", heading.split()[0], text + "\n"))
        lemmas.append("bad" if "bad :" in text else "good")
    chance = random.Random(3)
    names += [generated(chance, f"G{n}") for n in range(60)]
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        verdicts = list(pool.map(is_accepted, names, lemmas + ["it"] * 60))
    assert verdicts[: len(samples)] == [lemma == "good" for lemma in lemmas]
    assert 10 < sum(verdicts[len(samples) :]) < 50
    print(f"modules: Agda agrees on {len(names)} files, of which {sum(verdicts)} are right")


main()
