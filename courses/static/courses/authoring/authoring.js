// The author's page.

import { Preview } from "./preview.js";
import { csrfToken } from "./server.js";
import "./source.js";

const form = document.querySelector("#exercise");
const preview = new Preview(form, document.querySelector("#preview"), document.querySelector("#status"));
let isUnsaved = "unsaved" in form.dataset;
let isCleared = false;

preview.refresh();

form.addEventListener("input", ({ target }) => {
  if (!target.name) return;
  isUnsaved = true;
  preview.refreshSoon();
});

// Enter in a title must not publish half an exercise.
form.addEventListener("keydown", (event) => {
  if (event.key === "Enter" && event.target.matches("input[name]")) event.preventDefault();
});

// The page is left only once the server has answered: a lost session or connection would take the work with it.
form.addEventListener("submit", async (event) => {
  form.elements.csrfmiddlewaretoken.value = csrfToken();
  if (isCleared || event.submitter?.formTarget) return;
  event.preventDefault();
  if (!(await preview.refresh()) || isCleared) return;
  isCleared = true;
  form.requestSubmit(event.submitter);
});

window.addEventListener("beforeunload", (event) => {
  if (isUnsaved && !isCleared) event.preventDefault();
});
