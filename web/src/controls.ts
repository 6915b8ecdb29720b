/** The buttons that follow the session, and the two that change how the page looks. */

import { byId, fillToolbar, make, update } from "./dom.js";
import type { Lesson, State } from "./messages.js";
import { PREFIX } from "./storage.js";

export interface Bookmark {
  name: string;
  page: number | undefined;
}

const list = byId("lessons", HTMLElement);
let listed: { facts: string; item: HTMLElement }[] = [];

function runner(statement: string, className: string, ...content: (string | Node)[]): HTMLButtonElement {
  const button = make("button", className, ...content);
  button.dataset.run = statement;
  return button;
}

function lessonItem({ name, title, is_optional, standing, stopped_at, is_done }: Lesson, number: number, isOpen: boolean): HTMLElement {
  const details = [is_optional ? "optional" : "", standing === "not started" ? "" : standing.replace("✓ ", "")];
  const button = runner(`:lesson ${name}${stopped_at === null ? "" : ` ${stopped_at}`}`, is_done ? "done" : "",
    make("span", "", title), make("small", "", details.filter(Boolean).join(" · ")));
  button.dataset.lesson = name;
  button.dataset.number = String(number);
  button.ariaCurrent = String(isOpen);
  return make("li", "", button);
}

/** A statement changes two items at most, so the rest are not made again. */
export function listLessons(lessons: Lesson[], open: string | undefined): void {
  listed = lessons.map((lesson, index) => {
    const [isOpen, old] = [lesson.name === open, listed[index]];
    const facts = JSON.stringify([lesson, isOpen]);
    return old?.facts === facts ? old : { facts, item: lessonItem(lesson, index + 1, isOpen) };
  });
  update(list, listed.map(({ item }) => item));
}

/** A button that opens a lesson, whose name may be any path. */
function opener({ name, page }: Bookmark, ...content: (string | Node)[]): HTMLButtonElement {
  const button = make("button", "", ...content);
  button.dataset.open = name;
  if (page !== undefined) button.dataset.page = String(page);
  return button;
}

/** The sheet opens at the page where it was left, if that is known. */
export function listSheet({ sheet, isUnsubmitted }: State, page: number | undefined): void {
  const button = sheet && opener({ name: sheet.name, page }, make("span", "", sheet.title), make("small", "", isUnsubmitted ? "not submitted" : ""));
  if (button) [button.dataset.number, button.ariaCurrent] = ["§", String(sheet.isOpen)];
  update(byId("sheet", HTMLElement), button ? [make("li", "", button)] : []);
}

/** `closed` is the lesson that the last statement ended. */
export function offerActions({ lesson, sheet, rules, isUnsubmitted }: State, closed: Bookmark | undefined): void {
  const isProving = rules.length > 0;
  const maySubmit = lesson ? lesson.isHandout || sheet?.isOpen : sheet ?? isUnsubmitted;
  const commands = [
    ...(isProving ? ["Undo", "Hint", "Auto", "Abort"] : []),
    ...(lesson ? ["Back", "Next"] : []),
    ...(lesson?.hasExercise && !isProving ? ["Answer", "Hint", ...(lesson.isHandout ? [] : ["Solution"])] : []),
  ];
  fillToolbar(byId("rules", HTMLElement), rules.map(({ name }) => runner(name, "rule", name)));
  fillToolbar(byId("actions", HTMLElement), [
    ...commands.map(command => runner(`:${command.toLowerCase()}`, "", command)),
    ...(closed ? [opener(closed, "Back")] : []),
    ...(maySubmit ? [runner(":submit answers.lam", "", "Submit")] : []),
  ]);
  const [sign, text] = [byId("sign", HTMLElement), isProving ? "prove>" : "λ>"];
  if (sign.textContent !== text) sign.textContent = text;
  byId("unsubmitted", HTMLElement).hidden = !isUnsubmitted;
}

export function showMenu(isShown: boolean): void {
  byId("show-menu", HTMLElement).ariaExpanded = String(document.body.classList.toggle("in-menu", isShown));
}

/** A look is the reader's own choice and no part of a session, so a guest has it too. With a value, it is stored. */
function look(name: "theme" | "projector", value?: string): string | null {
  try {
    if (value !== undefined) localStorage.setItem(`${name}:${PREFIX}`, value);
    return localStorage.getItem(`${name}:${PREFIX}`);
  } catch {
    return null;
  }
}

export function watchLooks(changed: () => void): void {
  const [theme, projector] = [byId("theme", HTMLElement), byId("projector", HTMLElement)];
  const showTheme = (chosen: string | null): void => {
    if (chosen) document.documentElement.dataset.theme = chosen;
    const isDark = chosen ? chosen === "dark" : matchMedia("(prefers-color-scheme: dark)").matches;
    theme.textContent = isDark ? "Light" : "Dark";
    theme.onclick = () => {
      const other = isDark ? "light" : "dark";
      look("theme", other);
      showTheme(other);
    };
  };
  const project = (isOn: boolean): void => {
    projector.ariaPressed = String(document.body.classList.toggle("projecting", isOn));
    projector.onclick = () => {
      look("projector", isOn ? "off" : "on");
      project(!isOn);
      changed();
    };
  };
  showTheme(look("theme"));
  project(look("projector") === "on");
  byId("show-menu", HTMLElement).onclick = () => showMenu(!document.body.classList.contains("in-menu"));
}
