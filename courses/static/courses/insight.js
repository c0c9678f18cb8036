// Saving a comment on a mistake. When that fails, the text stays and the form says why.

import { csrfToken, problem } from "./authoring/server.js";

document.addEventListener("htmx:configRequest", ({ detail }) => {
  if (csrfToken()) detail.parameters.csrfmiddlewaretoken = csrfToken();
});

document.addEventListener("htmx:afterRequest", ({ target, detail }) => {
  if (detail.successful || !target.matches(".comment-form")) return;
  target.querySelector("[role=status]").textContent = "";
  target.querySelector("[role=alert]").textContent = `${gettext("The comment is not saved.")} ${problem(detail.xhr.status)}`;
});
