"""Checks the JSON of filter-model proofs for every number, from the manual's description alone.

It puts small numbers in the place of the variables, and checks each rule there.

Usage: instances.py PROGRAM FOLDER.
"""

import copy
import json
import os
import subprocess
import sys
from pathlib import Path
from typing import Any

PROGRAM, FOLDER = Path(sys.argv[1]).resolve(), Path(sys.argv[2]).resolve()
SCRIPT = """
:value G(0) = u
:value G(1) = u ↦ u
:value G(n+2) = G(n) ⊔ G(n+1)
loop : ∀ n v. nᶜ ↓ (v ↦ v) ↦ v ↦ v
loop = auto
:derive ∀ n. church n ↓ Dᶜ n
:derive ∀ n. G(n) ⊑ u ⊔ u ↦ u
:derive ∀ n. λz. (n + 2)ᶜ ↓ ⊥ ↦ (G(n) ↦ G(n)) ↦ G(n) ↦ G(n)
:derive ∀ n k. n ≤ k → D^suc n ⊑ D^suc k
"""
Json = Any
# What stands in the place of each variable, by name.
Choice = dict[str, Any]
NUMBERS = range(4)


class Proof:
    def __init__(self, derivation: Json) -> None:
        self.values, self.terms, self.nodes = derivation["values"], derivation["terms"], derivation["nodes"]

    def value(self, index: int, choice: Choice) -> Any:
        match self.values[index]:
            case ["bot"]:
                return ("bot",)
            case ["unknown", name]:
                return choice.get(name, ("unknown", name))
            case ["variable", name, _]:
                return choice.get(name, 0)
            case ["int", digits]:
                return int(digits)
            case ["map" | "join" as kind, v, w]:
                return (kind, self.value(v, choice), self.value(w, choice))
            case ["sum", summands]:
                total = 0
                for coefficient, factors in summands:
                    product = int(coefficient)
                    for factor in factors:
                        product *= self.value(factor, choice)
                    total += product
                return total
            case ["vertex", first, place]:
                digits = str(self.value(place, choice)).translate(str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉"))
                return ("unknown", first[:-1] + digits)
            case ["member", _, place, [*bases, step], _]:
                members = [self.value(base, choice) for base in bases]
                wanted = self.value(place, choice)
                for n in range(wanted + 1 - len(bases)):
                    earlier = {f"#{j}": members[n + j] for j in range(len(bases))}
                    members.append(self.value(step, {**choice, **earlier, "#n": n}))
                return members[wanted]
        raise AssertionError(self.values[index])

    def term(self, index: int, choice: Choice) -> Any:
        match self.terms[index]:
            case ["lam", x, body]:
                return ("lam", x, self.term(body, choice))
            case ["app", function, argument]:
                return ("app", self.term(function, choice), self.term(argument, choice))
            case ["iterate", function, argument, count]:
                term = self.term(argument, choice)
                for _ in range(self.value(count, choice)):
                    term = ("app", self.term(function, choice), term)
                return term
        return tuple(self.terms[index])

    def claim(self, node: Json, choice: Choice) -> Any:
        if node["judgement"] == "⊑":
            return (self.value(node["left"], choice), self.value(node["right"], choice))
        env = {x: self.value(v, choice) for x, v in node["env"]}
        return (env, self.term(node["term"], choice), self.value(node["value"], choice))

    def names(self, variables: list[int]) -> list[str]:
        return [self.values[variable][1] for variable in variables]

    def prove(self, node: Json, choice: Choice, assumed: list[Any]) -> Any:
        """The claim of a node at a choice, once all that is above it has been checked there."""
        claim, above = self.claim(node, choice), [self.nodes[premise] for premise in node["premises"]]
        match node["rule"]:
            case "hypothesis":
                assert claim in assumed
            case "∀-intro":
                tries = [(premise, case, {**choice, "j": j}) for premise, case in zip(above, node["cases"]) for j in NUMBERS]
                tries += [(premise, case, choice) for premise, case in zip(above, node["cases"])]
                wanted = [self.value(variable, choice) for variable in node["forall"]]
                premise, _, inner = next(own for own in tries if [self.value(v, own[2]) for v in own[1]] == wanted)
                assert self.prove(premise, inner, []) == claim
            case "∀-elim":
                values = [self.value(v, choice) for v in node["at"]]
                assert self.prove(above[0], {**choice, **dict(zip(self.names(above[0]["forall"]), values))}, assumed) == claim
            case "induction":
                scheme = node["induction"]
                (n, k), bases = self.names([scheme["variable"], scheme["fresh"]]), scheme["bases"]
                known: list[Any] = []
                for number in range(choice.get(n, 0) + 1):
                    inner = choice if number < bases else {**choice, k: number - bases}
                    known.append(self.prove(above[min(number, bases)], inner, assumed + known[-bases:]))
                assert known[-1] == claim
            case rule:
                assert follows(rule, [self.prove(premise, choice, assumed) for premise in above], claim), node
        return claim


def free(term: Any) -> set[str]:
    if term[0] == "lam":
        return free(term[2]) - {term[1]}
    return free(term[1]) | free(term[2]) if term[0] == "app" else {term[1]}


def follows(rule: str, premises: list[Any], claim: Any) -> bool:
    expected: Any = None
    match rule, premises, claim:
        case "var", [], (env, ("var", x), v):
            return bool(env[x] == v)
        case ("⊥-intro", [], (_, _, ("bot",))) | ("⊑-bot", [], (("bot",), _)):
            return True
        case "⊑-refl", [], (v, w):
            return bool(v == w)
        case "⊑-env", [(small, m, v), *orders], (large, n, w):
            return (m, v) == (n, w) and all(small[x] == large[x] or (small[x], large[x]) in orders for x in free(m))
        case "↦-intro", _, (env, ("lam", x, body), ("map", v, w)):
            expected = [({**env, x: v}, body, w)]
        case "↦-elim", [_, (_, _, v)], (env, ("app", function, argument), w):
            expected = [(env, function, ("map", v, w)), (env, argument, v)]
        case "⊔-intro", _, (env, m, ("join", v, w)):
            expected = [(env, m, v), (env, m, w)]
        case "sub", [(_, _, v), _], (env, m, w):
            expected = [(env, m, v), (w, v)]
        case "⊑-conj-L", _, (("join", v, w), u):
            expected = [(v, u), (w, u)]
        case ("⊑-conj-R1", _, (u, ("join", v, _))) | ("⊑-conj-R2", _, (u, ("join", _, v))):
            expected = [(u, v)]
        case "⊑-trans", [(_, v), _], (u, w):
            expected = [(u, v), (v, w)]
        case "⊑-fun", _, (("map", v, w), ("map", v2, w2)):
            expected = [(v2, v), (w, w2)]
    return bool(premises == expected)


def is_right(derivation: Json) -> bool:
    proof = Proof(derivation)
    try:
        for n in NUMBERS:
            for more in NUMBERS:
                proof.prove(proof.nodes[-1], {"n": n, "k": n + more}, [])
    except AssertionError:
        return False
    return True


def main() -> None:
    FOLDER.mkdir(parents=True, exist_ok=True)
    environment = {**os.environ, "LAMDEN_HOME": str(FOLDER)}
    done = subprocess.run([PROGRAM, "--json"], input=SCRIPT, env=environment, capture_output=True, text=True, check=True)
    answers = [json.loads(line) for line in done.stdout.splitlines()][-SCRIPT.count(":derive") :]
    for answer in answers:
        assert is_right(answer["derivation"]), answer["claim"]
    damaged = copy.deepcopy(answers[0]["derivation"])
    step = next(node for node in damaged["nodes"] if node["rule"] == "↦-elim")
    step.update(rule="hypothesis", premises=[])
    assert not is_right(damaged), "a step that assumes its own goal"
    print(f"instances: {len(answers)} proofs for every number pass at small numbers")


main()
