/** What the page and the worker say to each other. */

/** Columns of half an em, and rows of a tree. */
export interface Size {
  columns: number;
  rows: number;
}

export type Files = [path: string, bytes: Uint8Array][];

export type Task =
  | { kind: "start"; module: WebAssembly.Module; journal: string | undefined; showsPage: boolean }
  | { kind: "run"; typed: string; mayGoOn: boolean }
  | { kind: "open"; name: string; page: number | undefined }
  | { kind: "complete"; typed: string }
  | { kind: "share" }
  /** Merges this session's work into the stored files. */
  | { kind: "keep" }
  /** Only asks how things stand. */
  | { kind: "look" };

export interface Request {
  task: Task;
  size: Size;
  /** Those that the worker may not have as they now are. */
  files: Files;
  /** No other tab has the same storage open. */
  isAlone: boolean;
}

export interface Answer {
  kind: "answer";
  /** Made by the core, which escapes all text. */
  html: string;
  role: "reply" | "page" | "walk" | "explore";
  verdict: string | null;
  isError: boolean;
}

/** `src/browser/host.rs` has the same shapes. */
export type CoreEvent =
  | Answer
  | { kind: "journal"; line: string }
  | { kind: "stored"; path: string; text: string | null }
  | { kind: "download"; name: string; text: string };

export interface State {
  /** Practice has no page to come back to. */
  lesson: { name: string; page: number | null; hasExercise: boolean; isHandout: boolean } | null;
  /** The open or last closed lesson that is a file, which can still be handed in. */
  sheet?: { name: string; title: string; isOpen: boolean } | null;
  /** Those for the current goal, if a proof is open. One that must be given a value asks for it. */
  rules: { name: string; asks: string | null }[];
  /** The handout has answers that were not in its last submission. */
  isUnsubmitted: boolean;
}

export interface Lesson {
  name: string;
  title: string;
  is_optional: boolean;
  standing: string;
  stopped_at: number | null;
  is_done: boolean;
}

export interface Completions {
  before: string;
  candidates: { display: string; replacement: string }[];
}

export type Outcome =
  | { kind: "done"; state: State; lessons: Lesson[] }
  | { kind: "unfinished" }
  | { kind: "completions"; found: Completions }
  | { kind: "script"; script: string }
  | { kind: "trap"; isTooDeep: boolean }
  | { kind: "stopped" }
  /** It was waiting for its turn when another was stopped. */
  | { kind: "dropped" };

export interface Reply {
  events: CoreEvent[];
  /** It comes with a task's last reply. */
  outcome?: Outcome;
}
