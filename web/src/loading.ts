/** The line that says how the download is going. */

import { make } from "./dom.js";

export function showLoading(...content: (string | Node)[]): void {
  document.getElementById("loading")?.replaceChildren(...content);
}

/** To try again is to reload, since the cause may be that the site has a new release. */
export function showCause(cause: string): void {
  const retry = make("button", "", "Try again");
  retry.onclick = () => location.reload();
  const line = make("span", "fails", cause);
  line.role = "alert";
  showLoading(line, " ", retry);
  retry.scrollIntoView({ block: "nearest" });
}
