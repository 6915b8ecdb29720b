"""Puts the exports through the real tools: pdflatex, Typst, Agda and Chromium.

Usage: exports.py PROGRAM FOLDER. The files are left in FOLDER, to be looked at.
"""

import json
import os
import random
import shutil
import subprocess
import sys
import time
import xml.dom.minidom
from pathlib import Path

import typst

PROGRAM, FOLDER = Path(sys.argv[1]).resolve(), Path(sys.argv[2]).resolve()
DRAWINGS = {
    "two": ":derive twoᶜ",
    "plus": ":derive plusᶜ twoᶜ twoᶜ",
    "fact": ":derive fact 2",
    "dolls": ":value Mt(3)",
    "names": ":derive λf_1 x′ α é ж data. (f_1 < x′) + α ⇒ {(1, {(2, ∅)})}",
    "rows": ":derive λx. x ⇒ {(1, 1), (2, 2), (3, 3), (4, 4), (5, 5), (6, 6), (7, 7), (8, 8)}",
    "typed": ":derive (Λa. λx:a. x) [int] : ?",
    "store": ":derive let r = ref 1 in π₁ (!r, 2)",
    "view": ":derive {(1, 1)} ∈ ℰ⟦id⟧",
    "church": ":derive ∀ n. church n ↓ Dᶜ n",
    "sums": ":derive ∀ m n. plusᶜ mᶜ nᶜ ≃ (m + n)ᶜ",
    "powers": ":derive ∀ i j m. f := u ↦ u, x := u ⊢ fⁱ (fᵐ (fʲ x)) ↓ u",
    "bounds": ":derive ∀ n k. n ≤ k → f := Ht(k) ⊢ M ⇒ Mt(n + 1)",
    "factorial": ":derive ∀ n. fact n ⇒ n!",
    "chain": ":derive Y ≃ λf. f (Y f)",
    "circle": ":derive ¬ f := (⊥ ↦ ⊥) ↦ ⊥ ↦ ⊥ ⊢ Y f ↓ ⊥ ↦ ⊥",
    "lookup": ":derive ¬ f := Ht(2) ⊢ M ⇒ Mt(4)",
}


def run(*command, **options):
    return subprocess.run(command, cwd=FOLDER, capture_output=True, text=True, errors="replace", **options)


def succeed(*command, **options):
    done = run(*command, **options)
    assert done.returncode == 0, f"{command}:\n{done.stdout[-3000:]}{done.stderr[-3000:]}"
    return done.stdout


def script(text):
    return succeed(PROGRAM, "--json", input=text, env={**os.environ, "LAMDEN_HOME": str(FOLDER)})


def typeset():
    for name, drawing in DRAWINGS.items():
        exports = [f"{name}.{extension}" for extension in ("tex", "typ", "svg", "html")]
        script("\n:export ".join([drawing, *exports, f"--beamer {name}-slides.tex"]))
        for source in [name] + [f"{name}-slides"] * (name in ("two", "plus", "dolls", "names", "church", "bounds")):
            log = succeed("pdflatex", "-interaction=nonstopmode", "-halt-on-error", f"{source}.tex")
            assert "[U+" not in (FOLDER / f"{source}.tex").read_text(), f"{source}.tex lacks a symbol"
            assert "Overfull" not in log, f"{source}.tex leaves the page"
            assert source != "two-slides" or "(10 pages" in log, "one slide for the claim, and one for each rule"
        typst.compile(FOLDER / f"{name}.typ", output=FOLDER / f"{name}-typst.pdf")
        xml.dom.minidom.parse(str(FOLDER / f"{name}.svg"))


def random_term(chance, size, scope):
    if size <= 1 and scope:
        return chance.choice(scope)
    if size <= 2 or chance.random() < 0.4:
        name = chance.choice("xyz")
        return f"(λ{name}. {random_term(chance, size - 1, scope + [name])})"
    left = chance.randrange(1, size - 1)
    return f"({random_term(chance, left, scope)} {random_term(chance, size - 1 - left, scope)})"


def agda():
    chance = random.Random(1)
    claims = ["twoᶜ", "Y", "Ω", "plusᶜ twoᶜ twoᶜ", "9ᶜ ↓ Dᶜ 9", "(u ⊔ v) ↦ (b ⊔ a) ⊑ u ↦ a ⊔ v ↦ b",
              "f := u ↦ a ⊔ v ↦ b, x := u ⊔ v ⊢ λy. f x ↓ ⊥ ↦ (a ⊔ b)", "f := u ↦ u ↦ a ⊔ v ↦ u ↦ b, x := u ⊔ v ⊢ f x ↓ u ↦ (a ⊔ b)",
              "id ↓ data ↦ data ⊔ f_1 ↦ f_1 ⊔ var ↦ var ⊔ α′ ↦ α′"]
    claims += [random_term(chance, chance.randrange(6, 22), []) for _ in range(110)]
    script("".join(f":derive {claim}\n:export --standalone P{n}.agda\n" for n, claim in enumerate(claims)))
    for n in range(len(claims)):
        succeed("agda", "--safe", "--no-libraries", "-i", ".", f"P{n}.agda")
    honest = (FOLDER / "P0.agda").read_text()
    tampered = honest.replace("module P0", "module Bad").replace("↦ u ↦ w\n", "↦ u ↦ v\n")
    assert tampered.count("↦ u ↦ v\n") == 1
    (FOLDER / "Bad.agda").write_text(tampered)
    refusal = run("agda", "--safe", "--no-libraries", "-i", ".", "Bad.agda")
    assert refusal.returncode != 0 and "!=" in refusal.stdout, refusal.stdout


class Browser:
    """Chromium, driven over the DevTools pipe."""

    def __init__(self):
        (commands, self.send), (self.receive, replies) = os.pipe(), os.pipe()
        flags = ["--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking",
                 "--disable-component-update", "--disable-sync", "--remote-debugging-pipe", f"--user-data-dir={FOLDER}/profile"]
        flags += ["--no-sandbox"] * (os.geteuid() == 0)
        self.process = subprocess.Popen(
            ["bash", "-c", f'exec "$@" 13<&{commands} 14>&{replies} 3<&13 4>&14', "-", shutil.which("chromium"), *flags],
            pass_fds=(commands, replies), stderr=subprocess.DEVNULL)
        os.close(replies)
        self.unread, self.session = b"", {}
        target = self.call("Target.createTarget", url="about:blank")["targetId"]
        self.session = {"sessionId": self.call("Target.attachToTarget", targetId=target, flatten=True)["sessionId"]}

    def call(self, method, **params):
        os.write(self.send, json.dumps({"id": 1, "method": method, "params": params, **self.session}).encode() + b"\0")
        while True:
            while b"\0" not in self.unread:
                more = os.read(self.receive, 1 << 16)
                assert more, "Chromium has gone"
                self.unread += more
            message, self.unread = self.unread.split(b"\0", 1)
            if "id" in (reply := json.loads(message)):
                return reply["result"]

    def value(self, expression):
        return self.call("Runtime.evaluate", expression=expression)["result"].get("value")

    def press(self, key, **extra):
        for kind in ("keyDown", "keyUp"):
            self.call("Input.dispatchKeyEvent", type=kind, key=key, **extra)


def page():
    browser = Browser()
    try:
        browser.call("Emulation.setFocusEmulationEnabled", enabled=True)
        browser.call("Page.navigate", url=(FOLDER / "two.html").as_uri())
        shown = lambda: browser.value("[...document.querySelectorAll('.rule')].filter(r => r.checkVisibility({visibilityProperty: true})).length")
        deadline = time.time() + 60
        while browser.value("document.querySelector('output')?.value") != "9/9":
            assert time.time() < deadline, "the page did not load"
        for key, count in [("Home", 0), ("ArrowRight", 1), ("ArrowRight", 2), ("ArrowLeft", 1), ("End", 9)]:
            browser.press(key)
            assert shown() == count, (key, shown())
        background = lambda: browser.value("getComputedStyle(document.body).backgroundColor")
        before = background()
        browser.press("t")
        assert background() != before
        meaning = browser.value("(a => (a.focus(), a.querySelector('.meaning').checkVisibility() && a.querySelector('.meaning').innerText))(document.querySelector('abbr'))")
        assert ":=" in meaning, meaning
        browser.value("document.querySelector('section > .step > .rule').focus()")
        browser.press("Enter", text="\r")
        assert shown() == 1
        succeed(PROGRAM, "--render", "church", "--out", "lecture.html")
        browser.call("Page.navigate", url=(FOLDER / "lecture.html").as_uri())
        while browser.value("document.querySelectorAll('article').length > 1 && document.readyState") != "complete":
            assert time.time() < deadline, "the lecture did not load"
        place = lambda: browser.value("[...document.querySelectorAll('article')].findIndex(a => a.getBoundingClientRect().bottom > 50) + ' ' + document.querySelector('output').value")
        for keys, reached in [(["PageDown"], "1 0/9"), (["ArrowRight"] * 9, "1 9/9"), (["ArrowRight"], "2 "), (["PageUp"], "1 9/9"), (["ArrowLeft"], "1 8/9")]:
            for key in keys:
                browser.press(key)
            assert place() == reached, (keys, place())
    finally:
        browser.process.terminate()
        browser.process.wait()


FOLDER.mkdir(parents=True, exist_ok=True)
for check in (typeset, page, agda):
    check()
    print(f"exports: {check.__name__} is fine", flush=True)
