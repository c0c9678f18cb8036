// Sending an answer. Whatever goes wrong, the page stays as it is, with the student's work in it.

import { adviceForLms } from "../lti/signed-out.js";
import { readValues, sameValues } from "./controls.js";
import { detachFromForm, lightFindings } from "./feedback.js";

const SIGNED_OUT = [401, 403];
const DOUBLE_TAP_MS = 500;

function problem(status) {
  if (SIGNED_OUT.includes(status)) {
    return adviceForLms() ?? gettext("You are signed out. Sign in again in another tab, then submit again here.");
  }
  if (status === 404) return gettext("This exercise is no longer open to you.");
  if (status === 413) return gettext("This is far too large: the limit for an answer is 1 MB.");
  return gettext("The server did not confirm your answer. It is still here: check your connection and submit again.");
}

function notice(textContent, className) {
  return Object.assign(document.createElement("p"), { textContent, className: `notice ${className}` });
}

/** The reply can come between the two halves of a double click, whose second would then use another attempt. */
function ignoreRepeats(form) {
  let lastClick = -Infinity;
  form.addEventListener("click", (event) => {
    if (event.target.closest("button")?.type !== "submit") return;
    const isDoubleTap = event.pointerType === "touch" && event.timeStamp - lastClick < DOUBLE_TAP_MS;
    if (event.detail > 1 || isDoubleTap) event.preventDefault();
    lastClick = event.timeStamp;
  });
  form.addEventListener("keydown", (event) => {
    if (event.key === "Enter" && event.repeat && event.target.matches("button, input")) event.preventDefault();
  });
}

export function startSending(form, result, draft) {
  let sent = null;
  let isFile = false;
  let isOnItsWay = false;
  ignoreRepeats(form);

  // A changed answer waits its turn, and the same one is not sent twice.
  form.addEventListener("htmx:confirm", (event) => {
    if (event.target === form && isOnItsWay && sameValues(sent, readValues(form))) event.preventDefault();
  });

  form.addEventListener("htmx:beforeRequest", (event) => {
    if (event.target !== form) return;
    sent = readValues(form);
    isOnItsWay = true;
    isFile = Boolean(form.elements.file?.value);
    detachFromForm(result, form, isFile);
    draft?.save({ isSending: true });
    // A late reply about the previous answer must not take the place of this one's.
    for (const waiting of result.querySelectorAll("[hx-get]")) htmx.trigger(waiting, "htmx:abort");
    result.replaceChildren(notice(gettext("Sending…"), "waiting"));
  });

  form.addEventListener("htmx:afterRequest", ({ target, detail }) => {
    if (target !== form) return;
    isOnItsWay = false;
    if (!detail.successful) fail(detail.xhr.status);
    else if (detail.xhr.getResponseHeader("Cacao-Stored")) {
      // What was typed beside a file has not been sent, and stays a draft.
      draft?.confirm(isFile ? null : sent);
      // Otherwise the file would be sent again in place of what is typed next.
      if (isFile) form.elements.file.value = "";
    }
    result.scrollIntoView({ block: "nearest" });
  });

  result.addEventListener("htmx:afterSettle", (event) => {
    if (event.target !== result) return;
    // Someone who has gone back to work is not disturbed.
    const isUnchanged = !sent || sameValues(sent, readValues(form));
    if (sent && isUnchanged) lightFindings(result, form);
    if (isUnchanged) result.scrollIntoView({ block: "nearest" });
  });

  function fail(status) {
    const failure = notice(problem(status), "error");
    if (SIGNED_OUT.includes(status) && form.dataset.signIn && !adviceForLms()) {
      const link = { href: form.dataset.signIn, target: "_blank", textContent: gettext("Sign in (new tab)") };
      failure.append(" ", Object.assign(document.createElement("a"), link));
    }
    result.replaceChildren(failure);
  }
}
