// Sending an answer. Whatever goes wrong, the page stays as it is, with the student's work in it.

const form = document.querySelector("#answer");
const result = document.querySelector("#result");

function problem(status) {
  if (status === 401) return gettext("You are signed out. Sign in again in another tab, then submit again here.");
  if (status === 404) return gettext("This exercise is no longer open to you.");
  if (status === 413) return gettext("This is far too large: the limit for an answer is 1 MB.");
  return gettext("The server did not confirm your answer. It is still here: check your connection and submit again.");
}

// A late reply about the previous answer must not take the place of this one's.
form.addEventListener("htmx:beforeRequest", (event) => {
  if (event.target !== form) return;
  for (const waiting of result.querySelectorAll("[hx-get]")) htmx.trigger(waiting, "htmx:abort");
  const notice = document.createElement("p");
  notice.className = "notice";
  notice.textContent = gettext("Sending…");
  result.replaceChildren(notice);
});

// Signing in again in another tab changes the token.
form.addEventListener("htmx:configRequest", (event) => {
  const token = document.cookie.match(/(?:^|; )csrftoken=([^;]+)/);
  if (token) event.detail.parameters.csrfmiddlewaretoken = token[1];
});

form.addEventListener("htmx:afterRequest", (event) => {
  if (event.target !== form) return;
  if (event.detail.successful) {
    // Otherwise the file would be sent again in place of what is typed next.
    form.elements.file.value = "";
  } else {
    result.firstElementChild.classList.add("error");
    result.firstElementChild.textContent = problem(event.detail.xhr.status);
  }
  result.scrollIntoView({ block: "nearest" });
});

result.addEventListener("htmx:afterSettle", () => {
  if (form.contains(document.activeElement) && document.activeElement.type === "submit") {
    result.scrollIntoView({ block: "nearest" });
  }
});
