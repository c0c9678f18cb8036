// "Regular or not": a branch is shown while its option is chosen. Otherwise it is disabled, and so is not sent.

export function followChoices(proof) {
  const branches = [...proof.querySelectorAll(".branch")];
  // A list or a group of radio buttons: both have a `value`.
  const chooser = (branch) => branch.form.elements[branch.dataset.when];
  const isChosen = (branch) => chooser(branch).value === branch.dataset.is;
  const isFilled = (branch) => [...branch.querySelectorAll('[name^="answer-"]')].some((control) => control.value.trim());

  function show() {
    for (const branch of branches) branch.hidden = branch.disabled = !isChosen(branch);
  }

  // An answer holds the claim but not the method, which is known by the blanks that are filled.
  function restore() {
    for (const claim of branches) {
      const filled = [...claim.querySelectorAll(".branch")].filter(isFilled);
      if (filled.length && !filled.some(isChosen)) chooser(filled[0]).value = filled[0].dataset.is;
    }
    show();
  }

  for (const type of ["input", "change"]) proof.addEventListener(type, show);
  // Controls are refilled one by one, and the event may not bubble.
  proof.addEventListener("cacao:restore", () => queueMicrotask(restore), { capture: true });
  restore();
}
