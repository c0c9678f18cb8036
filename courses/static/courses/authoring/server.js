// Asking the server about an exercise that is not saved yet.

import { adviceForLms } from "../lti/signed-out.js";

const PATIENCE_MS = 30000;

/** The reply's JSON, or null for "not yet". What it throws has a message for the author. */
export async function ask(url, body = undefined) {
  let response;
  try {
    body?.set("csrfmiddlewaretoken", csrfToken());
    const method = body ? "POST" : "GET";
    response = await fetch(url, { method, body, redirect: "manual", signal: AbortSignal.timeout(PATIENCE_MS) });
  } catch {
    throw new Error(gettext("The server cannot be reached just now."));
  }
  if (response.status === 204) return null;
  if (response.ok) return response.json();
  if (response.status === 422) throw new Error((await response.json()).message);
  if (response.type === "opaqueredirect" || [401, 403].includes(response.status)) {
    throw new Error(
      adviceForLms() ??
        gettext("You are no longer signed in. Your work is still here: sign in again in another tab, then try again."),
    );
  }
  throw new Error(gettext("The server could not do this just now. Your work is still here."));
}

/** From the cookie, since signing in again in another tab outdates the token in the page. */
export function csrfToken() {
  return document.cookie.match(/(?:^|; )csrftoken=([^;]+)/)?.[1] ?? "";
}
