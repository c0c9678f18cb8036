// How a blank is read, asked of the server at each pause in typing.

const PAUSE_MS = 200;

export class Preview {
  #query;
  #timer;
  #request;

  /** `typed()` gives the texts that the reading depends on. `need(name)` asks for a step that the proof lacks. */
  constructor(blank, output, typed, need) {
    Object.assign(this, { blank, output, typed, need });
  }

  refresh() {
    const query = this.blank.value.trim() && new URLSearchParams(this.typed()).toString();
    if (query === this.#query) return;
    this.#query = query;
    clearTimeout(this.#timer);
    this.#request?.abort();
    if (query) this.#timer = setTimeout(() => this.#ask(query), PAUSE_MS);
    else this.#show("");
  }

  async #ask(query) {
    const { signal } = (this.#request = new AbortController());
    try {
      const response = await fetch(`${this.blank.dataset.preview}&${query}`, { signal, redirect: "error" });
      if (!response.ok) throw new Error(response.statusText);
      this.#show(await response.text());
    } catch {
      if (signal.aborted) return;
      this.#query = undefined;
      this.#show("");
      this.output.textContent = gettext("There is no preview just now. Your work is still here.");
    }
  }

  #show(html) {
    // A screen reader would say it again.
    if (html && html === this.shown) return;
    this.output.innerHTML = this.shown = html;
    const error = this.output.querySelector(".field-error");
    this.blank.setAttribute("aria-invalid", Boolean(error));
    if (error?.dataset.needs) this.need(error.dataset.needs);
  }
}
