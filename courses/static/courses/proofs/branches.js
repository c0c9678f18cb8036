// "Regular or not": a branch is shown while its radio button is chosen. Otherwise it is disabled, and so is not sent.

export function followChoices(proof) {
  const branches = [...proof.querySelectorAll(".branch")];
  const radio = ({ dataset }) => proof.querySelector(`[name="${dataset.when}"][value="${dataset.is}"]`);
  const isFilled = (branch) => [...branch.querySelectorAll('[name^="answer-"]')].some((control) => control.value.trim());

  function show() {
    for (const branch of branches) branch.hidden = branch.disabled = !radio(branch).checked;
  }

  // An answer holds the claim but not the method, which is known by the blanks that are filled.
  function restore() {
    for (const claim of branches) {
      const filled = [...claim.querySelectorAll(".branch")].filter(isFilled).map(radio);
      if (filled.length && !filled.some((method) => method.checked)) filled[0].checked = true;
    }
    show();
  }

  proof.addEventListener("input", show);
  // Controls are refilled one by one, and the event may not bubble.
  proof.addEventListener("cacao:restore", () => queueMicrotask(restore), { capture: true });
  restore();
}
