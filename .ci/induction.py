"""Has Agda check the exports of proofs for every number, and refuse a damaged one.

Usage: induction.py PROGRAM FOLDER.
"""

import json
import os
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

PROGRAM, FOLDER = Path(sys.argv[1]).resolve(), Path(sys.argv[2]).resolve()
FAMILIES = """
:value G(0) = ⊥
:value G(n+1) = G(n) ↦ G(n) ⊔ G(n)
:value eats(0) = ⊥
:value eats(n+1) = ⊥ ↦ eats(n)
:value Value(0) = u
:value Value(1) = u ↦ u
:value Value(n+2) = Value(n) ⊔ Value(n+1)
:value feeds(0) = ⊥
:value feeds(n+1) = G(n) ↦ feeds(n)
"""
# The last line of each is the claim.
PROOFS = [
    "∀ n. church n ↓ Dᶜ n",
    "∀ n. G(n) ⊑ G(n + 1)",
    "∀ n. eats(n) ⊑ eats(n + 1)",
    "∀ n. Value(n) ⊑ u ⊔ u ↦ u",
    "∀ v. id ↓ v ↦ v",
    "∀ n v. nᶜ ↓ (v ↦ v) ↦ v ↦ v",
    "∀ m n. g := u ↦ u ↦ u, f := u ↦ u, x := u ⊢ g (fᵐ x) (fⁿ x) ↓ u",
    "∀ n. Y K ↓ eats(n)",
    "∀ n. Y K ↓ feeds(n)",
    "∀ n. sucᶜ nᶜ ↓ (u ↦ u) ↦ u ↦ u",
    "∀ n. K nᶜ Ω ↓ Dᶜ n",
    "loop : ∀ n v. nᶜ ↓ (v ↦ v) ↦ v ↦ v\nloop = auto\n∀ n. y := w ⊢ λz. (n + 2)ᶜ ↓ ⊥ ↦ (G(n) ↦ G(n)) ↦ G(n) ↦ G(n)",
    "grows : ∀ n. eats(n) ⊑ eats(n + 1)\ngrows = auto\n∀ n. id ↓ eats(n + 1) ↦ eats(n)",
]


def run(*command: str | Path, script: str = "") -> subprocess.CompletedProcess[str]:
    environment = {**os.environ, "LAMDEN_HOME": str(FOLDER)}
    return subprocess.run(command, cwd=FOLDER, input=script, env=environment, capture_output=True, text=True, check=False)


def agda(name: str) -> subprocess.CompletedProcess[str]:
    return run("agda", "--safe", "--no-libraries", "-i", ".", f"{name}.agda")


def check(number: int) -> None:
    *lemmas, claim = PROOFS[number].split("\n")
    script = "\n".join([FAMILIES, *lemmas, f":derive {claim}", f":export! --standalone All{number}.agda"])
    done = run(PROGRAM, "--json", script=script)
    answers = [json.loads(line) for line in done.stdout.splitlines()]
    assert done.returncode == 0, f"{claim}: {[answer['text'] for answer in answers[-2:]]}"
    verdict = agda(f"All{number}")
    assert verdict.returncode == 0, f"{claim}:\n{verdict.stdout}"


def main() -> None:
    FOLDER.mkdir(parents=True, exist_ok=True)
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        list(pool.map(check, range(len(PROOFS))))
    honest = (FOLDER / "All0.agda").read_text()
    damaged = honest.replace("= (a* n) ↦ a* (suc n)", "= (a* (suc n)) ↦ a* n")
    assert damaged != honest
    (FOLDER / "Backwards.agda").write_text(damaged.replace("module All0", "module Backwards"))
    refusal = agda("Backwards")
    assert refusal.returncode != 0 and "!=" in refusal.stdout, refusal.stdout
    print(f"induction: Agda accepts {len(PROOFS)} proofs for every number")


main()
