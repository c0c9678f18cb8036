// Bringing an earlier answer back. The server fills a form with it, and its values are copied from there.

import { readValues } from "./controls.js";
import { detachFromForm, revealButtons } from "./feedback.js";

export function startReopening(form, result, draft) {
  const address = new URL(location);
  if (address.searchParams.has("attempt")) {
    draft.reopen(draft.served);
    // Otherwise a reload would reopen it over the work done since.
    address.searchParams.delete("attempt");
    history.replaceState(null, "", address);
  }

  document.addEventListener("click", async (event) => {
    const link = event.target.closest("a[data-reopen]");
    if (!link || event.ctrlKey || event.metaKey || event.shiftKey) return;
    event.preventDefault();
    const page = await fetchPage(link.href);
    const filled = page?.querySelector("#answer");
    if (filled) {
      draft.reopen(readValues(filled));
      result.replaceChildren(...page.querySelector("#result").children);
      htmx.process(result);
      detachFromForm(result, form, false);
      revealButtons(result, form);
      form.tabIndex = -1;
      form.focus({ preventScroll: true });
      form.scrollIntoView({ block: "nearest" });
    } else {
      draft.say(gettext("That answer could not be fetched. Check your connection, and that you are signed in."));
      document.querySelector("#draft-note").scrollIntoView({ block: "nearest" });
    }
  });
}

async function fetchPage(address) {
  try {
    const response = await fetch(address);
    return new DOMParser().parseFromString(await response.text(), "text/html");
  } catch {
    return null;
  }
}
