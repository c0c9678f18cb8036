// Buttons that copy a value. Where the browser gives no clipboard, as over http, the value is left selected.

for (const button of document.querySelectorAll("[data-copy]")) {
  const label = button.textContent;
  const control = document.getElementById(button.dataset.copy);
  button.addEventListener("click", () => {
    control.select();
    navigator.clipboard?.writeText(control.value).then(
      () => (button.textContent = button.dataset.done),
      () => control.focus(),
    );
  });
  button.addEventListener("blur", () => (button.textContent = label));
}
