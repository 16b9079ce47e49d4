import { html, type ReactiveControllerHost, type TemplateResult } from "lit";

/** A button that drops a list of commands. Tab and the arrows move through them. */
export class Dropdown {
  readonly #host: ReactiveControllerHost;
  readonly #label: string;
  #isOpen = false;

  constructor(host: ReactiveControllerHost, label: string) {
    this.#host = host;
    this.#label = label;
  }

  /** `news` stands in for the label, to say what a command did. */
  render(commands: TemplateResult, news?: string): TemplateResult {
    const toggle = ({ currentTarget }: Event) => {
      // Safari gives a clicked button no focus, and losing the focus is what closes the list.
      (currentTarget as HTMLElement).focus();
      this.#set(!this.#isOpen);
    };
    const leave = ({ currentTarget, relatedTarget }: FocusEvent) => {
      if (!(currentTarget as Element).contains(relatedTarget as Node | null)) this.#set(false);
    };
    return html`<div class="dropdown" @focusout=${leave} @keydown=${(event: KeyboardEvent) => this.#press(event)}>
      <button type="button" class="disclosure" aria-expanded=${this.#isOpen} aria-live="polite" @click=${toggle}>${news ?? this.#label}</button>
      <div class="popup" role="group" aria-label=${this.#label} ?hidden=${!this.#isOpen}
        @mousedown=${(event: Event) => event.preventDefault()} @click=${(event: Event) => this.#finish(event)}>${commands}</div>
    </div>`;
  }

  #set(isOpen: boolean): void {
    this.#isOpen = isOpen;
    this.#host.requestUpdate();
  }

  /** The focus goes back to the button, which is also where a dialog will return it. */
  #finish({ currentTarget }: Event): void {
    (currentTarget as Element).closest(".dropdown")?.querySelector("button")?.focus();
    this.#set(false);
  }

  #press(event: KeyboardEvent): void {
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (event.key === "Escape" && this.#isOpen) this.#finish(event);
    else if (step && !this.#isOpen) this.#set(true);
    else if (step) {
      const stops = [...(event.currentTarget as Element).querySelectorAll<HTMLElement>("button, input")];
      stops.at((stops.indexOf(event.target as HTMLElement) + step) % stops.length)?.focus();
    } else return;
    event.preventDefault();
    event.stopPropagation();
  }
}
