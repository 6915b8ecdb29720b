"""Checks that our verdict on generated proof terms, and on damaged copies of them, is Agda's.

Usage: proofs.py PROGRAM FOLDER.
"""

import os
import random
import re
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

PROGRAM, FOLDER = Path(sys.argv[1]).resolve(), Path(sys.argv[2]).resolve()
CLAIMS = ["twoᶜ", "Y", "S K K", "predᶜ", "(u ⊔ v) ↦ (b ⊔ a) ⊑ u ↦ a ⊔ v ↦ b", "f := u ↦ a ⊔ v ↦ b, x := u ⊔ v ⊢ f x ↓ a ⊔ b"]
# Each of these is a slip that a student might make. Some leave a proof right.
SLIPS = [
    ("⊑-conj-R1", "⊑-conj-R2"),
    ("⊑-conj-R2", "⊑-conj-R1"),
    ("⊑-refl", "⊑-bot"),
    ("⊑-refl", "(⊑-fun ⊑-refl ⊑-refl)"),
    ("⊑-refl", "(⊑-trans ⊑-refl ⊑-refl)"),
    (r"\bvar\b", "⊥-intro"),
    (r"\bvar\b", "(sub var ⊑-refl)"),
    (r"\bvar\b", "(sub var ⊑-bot)"),
    ("⊥-intro", "var"),
    ("⊥-intro", "(sub (↦-intro ⊥-intro) ⊑-bot)"),
    ("↦-intro", "↦-elim"),
    ("↦-elim", "⊔-intro"),
    (r" \{v = [^}]*\}", ""),
    (r"\{v = [^}]*\}", "{v = ⊥}"),
]


def run(*command: str | Path, script: str = "") -> subprocess.CompletedProcess[str]:
    environment = {**os.environ, "LAMDEN_HOME": str(FOLDER)}
    return subprocess.run(command, cwd=FOLDER, input=script, env=environment, capture_output=True, text=True, check=False)


def term(chance: random.Random, size: int, scope: list[str]) -> str:
    if size <= 1 and scope:
        return chance.choice(scope)
    if size <= 2 or chance.random() < 0.4:
        name = chance.choice("xyz")
        return f"(λ{name}. {term(chance, size - 1, [*scope, name])})"
    left = chance.randrange(1, size - 1)
    return f"({term(chance, left, scope)} {term(chance, size - 1 - left, scope)})"


def damaged(chance: random.Random, module: str) -> str:
    start = module.index(" =\n", module.index("\nproof : "))
    slips = [(found, slip) for pattern, slip in SLIPS for found in re.compile(pattern).finditer(module, start)]
    found, slip = chance.choice(slips)
    return module[: found.start()] + slip + module[found.end() :]


def is_accepted(name: str) -> bool:
    by_agda = run("agda", "--safe", "--no-libraries", "-i", ".", name)
    by_us = run(PROGRAM, name)
    is_proved = by_us.returncode == 0 and "holds: proof" in by_us.stdout
    assert is_proved == (by_agda.returncode == 0), f"{name}:\n{by_agda.stdout}\n{by_us.stdout[-600:]}{by_us.stderr}"
    assert is_proved or by_us.returncode == 1, f"{name} was skipped, and not refused:\n{by_us.stdout}"
    return is_proved


def main() -> None:
    FOLDER.mkdir(parents=True, exist_ok=True)
    chance = random.Random(2)
    claims = CLAIMS + [term(chance, chance.randrange(8, 22), []) for _ in range(44)]
    script = "".join(f":derive {claim}\n:export! --standalone Q{n}.agda\n" for n, claim in enumerate(claims))
    assert run(PROGRAM, script=script).returncode == 0
    names = []
    for n in range(len(claims)):
        honest = (FOLDER / f"Q{n}.agda").read_text()
        names.append(f"Q{n}.agda")
        for copy in "abcd":
            names.append(f"Q{n}{copy}.agda")
            (FOLDER / names[-1]).write_text(damaged(chance, honest).replace(f"module Q{n} ", f"module Q{n}{copy} "))
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        verdicts = list(pool.map(is_accepted, names))
    assert len(claims) < sum(verdicts) < len(names) - len(claims)
    print(f"proofs: Agda agrees on {len(names)} terms, of which {sum(verdicts)} are right")


main()
