/** The case's text, which is the page's only state. The server makes the form's edits to it. */

import { call, messageOf } from "./server.js";

/**
 * @import {Edit, Problem} from "./server.js"
 * @typedef {{name: string, text: string, unit: string | null, usual: string}} Shown
 * @typedef {{path: string[], label: string, text: string}} Change
 * @typedef {{tables: Record<string, [string, string][]>, meanings: string[]}} Tables
 * @typedef {{heading: string, units: string, mode: string, fields: Record<string, Shown>, changes: Change[]} & Tables} View
 * @typedef {{view: View | null, problems?: Problem[], refusal?: string}} Reading
 */

export class CaseText {
  /** With every edit that the server has made. */
  text = "";
  /** The text before the edits. The last edit is kept, so that typing on in its field starts from here. */
  #base = "";
  /** @type {Edit[]} */
  #edits = [];
  #revision = 0;
  /** @type {Promise<void> | null} */
  #sending = null;

  /**
   * @param {() => void} onTouched at once, when anything is typed
   * @param {(reading: Reading) => void} onRead when the text has caught up
   */
  constructor(onTouched, onRead) {
    this.onTouched = onTouched;
    this.onRead = onRead;
  }

  /**
   * @param {string} text
   * @param {Edit[]} edits
   */
  replace(text, edits = []) {
    this.text = this.#base = text;
    this.#edits = edits;
    this.refresh();
  }

  /** @param {Edit} edit */
  edit(edit) {
    const isSameField = String(this.#edits.at(-1)?.path) === String(edit.path);
    this.#edits = [...this.#edits.slice(0, isSameField ? -1 : undefined), edit];
    this.refresh();
  }

  /** The text, once nothing is on its way. */
  async whole() {
    await this.#sending;
    return this.text;
  }

  refresh() {
    this.#revision += 1;
    this.onTouched();
    this.#sending ??= this.#send();
  }

  async #send() {
    /** @type {Reading} */
    let reading;
    try {
      let revision, reply;
      do {
        revision = this.#revision;
        reply = await call("edit", { text: this.#base, edits: this.#edits });
      } while (revision !== this.#revision);
      [this.text, this.#base, this.#edits] = [reply.text, reply.settled, this.#edits.slice(-1)];
      reading = reply;
    } catch (error) {
      reading = { view: null, refusal: messageOf(error) };
    }
    this.#sending = null;
    this.onRead(reading);
  }
}
