/** Stands in the page itself, to speak for a script or a style sheet that does not come. */

import { showCause } from "./loading.js";

addEventListener("error", ({ target }) => {
  if (!(target instanceof Element && target.matches("script, [rel=stylesheet]"))) return;
  const cause = `The page could not be downloaded: ${target.getAttribute("src") ?? target.getAttribute("href") ?? "a file"} did not come.`;
  // If the script has come, it goes no further.
  document.documentElement.dataset.fault = cause;
  if (document.readyState === "loading") addEventListener("DOMContentLoaded", () => showCause(cause));
  else showCause(cause);
}, true);
