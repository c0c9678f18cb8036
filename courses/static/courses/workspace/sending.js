// Sending an answer. Whatever goes wrong, the page stays as it is, with the student's work in it.

import { adviceForLms } from "../lti/signed-out.js";
import { readValues, sameValues } from "./controls.js";
import { lightFindings } from "./feedback.js";

const SIGNED_OUT = [401, 403];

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

export function startSending(form, result, draft) {
  let sent = null;
  let isFile = false;

  form.addEventListener("htmx:beforeRequest", (event) => {
    if (event.target !== form) return;
    sent = readValues(form);
    isFile = Boolean(form.elements.file?.value);
    draft?.save({ isSending: true });
    // A late reply about the previous answer must not take the place of this one's.
    for (const waiting of result.querySelectorAll("[hx-get]")) htmx.trigger(waiting, "htmx:abort");
    result.replaceChildren(notice(gettext("Sending…"), "waiting"));
  });

  form.addEventListener("htmx:afterRequest", ({ target, detail }) => {
    if (target !== form) return;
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
    if (sent && isUnchanged && !isFile) lightFindings(result, form);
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
