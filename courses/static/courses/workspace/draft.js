// Work that has not been sent, kept in the browser under a name that is the user's and the exercise's own.

import { readValues, restoreValues, sameValues, servedValues } from "./controls.js";

const TOUCHES = ["pointerdown", "keydown", "beforeinput", "click", "drop", "change", "cacao:restore"];

export class Draft {
  #form;
  #name;
  #note = document.querySelector("#draft-note");
  // What the server is known to have.
  #stored;
  // The draft that a reopened answer took the place of, and whether the form still holds that answer untouched.
  #setAside = null;
  #isReopened = false;
  #isTouched = false;

  constructor(form) {
    this.#form = form;
    this.#name = `cacao:draft:${form.dataset.draft}`;
    this.#stored = servedValues(form);
    /** What the server put in the form. */
    this.served = this.#stored;
    const typed = readValues(form);
    for (const type of TOUCHES) form.addEventListener(type, () => (this.#isTouched = true), { capture: true });
    this.#load();
    if (!sameValues(typed, this.served)) this.#keep(typed);
    for (const type of ["input", "change"]) form.addEventListener(type, (event) => this.#changed(event));
    for (const type of ["pointerdown", "keydown", "drop"]) {
      form.addEventListener(type, () => (this.#isReopened = false), { capture: true });
    }
  }

  /** `isSending` keeps the nonce even where nothing has changed, so that a retry after a reload counts once. */
  save({ isSending = false } = {}) {
    const values = readValues(this.#form);
    const nonce = this.#form.elements.nonce.value;
    try {
      if (!isSending && !this.#setAside && sameValues(values, this.#stored)) localStorage.removeItem(this.#name);
      else {
        const kept = { values, nonce, setAside: this.#setAside, isReopened: this.#isReopened };
        localStorage.setItem(this.#name, JSON.stringify(kept));
      }
    } catch {
      this.say(gettext("This browser cannot keep a draft: submit your work before you leave the page."));
    }
  }

  /** The server has these values. The next answer gets a new nonce. */
  confirm(values) {
    this.#stored = values;
    this.#form.elements.nonce.value = crypto.getRandomValues(new Uint32Array(4)).join("-");
    this.say("");
    this.save();
  }

  /** Puts an earlier answer in the form. Unsent work is set aside, not lost. */
  reopen(values) {
    this.#makeWayFor(values);
    this.#isReopened = true;
    this.#fill(values, gettext("An earlier answer is back in the form."));
  }

  say(text) {
    this.#note.textContent = text;
    if (!this.#setAside) return;
    const back = Object.assign(document.createElement("button"), { type: "button", className: "link" });
    back.textContent = gettext("Go back to my draft");
    back.addEventListener("click", () => {
      const values = this.#setAside;
      this.#setAside = null;
      this.#fill(values, gettext("Your draft is back in the form."));
      this.#form.querySelector("button.primary").focus();
    });
    this.#note.append(" ", back);
  }

  /** The editor lays out what it is served, which is nobody's work. */
  #changed(event) {
    if (this.#isTouched || event.isTrusted) this.save();
    else this.#stored = readValues(this.#form);
  }

  /** On a slow line, work starts before this script comes. It stays, and an older draft is set aside. */
  #keep(typed) {
    this.#makeWayFor(typed);
    this.#isReopened = false;
    this.#fill(typed, "");
  }

  #makeWayFor(values) {
    const current = readValues(this.#form);
    const isUnsent = !this.#isReopened && !sameValues(current, this.#stored) && !sameValues(current, values);
    if (isUnsent) this.#setAside = current;
  }

  #fill(values, text) {
    restoreValues(this.#form, values);
    this.say(text);
    this.save();
  }

  #load() {
    let kept;
    try {
      kept = JSON.parse(localStorage.getItem(this.#name));
    } catch {
      return;
    }
    if (!kept?.values) return;
    this.#form.elements.nonce.value = kept.nonce;
    this.#setAside = kept.setAside;
    this.#isReopened = kept.isReopened;
    const differs = !sameValues(kept.values, this.#stored);
    if (differs) restoreValues(this.#form, kept.values);
    this.say(differs ? gettext("Your draft is back in the form.") : "");
  }
}
