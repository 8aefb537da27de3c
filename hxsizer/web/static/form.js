/** The form: from what is typed to an edit, and from the server's view of the text to what is shown. */

import { all, byId, find, make, selectTab, struck } from "./dom.js";
import { call } from "./server.js";
import { showMeanings, startTables } from "./table.js";

/**
 * @import {Edit, Problem} from "./server.js"
 * @import {Change, View} from "./text.js"
 */

/** Or a list of them. */
const BARE_NUMBER = /^\[?[-+−]?[\d.,]([\d.,;/ −-]|e[-+]?\d)*\]?$/i;
const form = find("form", HTMLFormElement);
const yaml = find("#text", HTMLTextAreaElement);
/** @type {View | null} */
let latest = null;

/** @param {HTMLElement} field */
function partsOf(field) {
  const control = field.querySelector("[name]");
  const isTyped = control instanceof HTMLInputElement || control instanceof HTMLTextAreaElement;
  if (!(isTyped || control instanceof HTMLSelectElement)) throw new Error("No control.");
  const units = field.querySelector(".units");
  return { control, units: units instanceof HTMLSelectElement ? units : null };
}

/**
 * Selects a value, which is added to the menu if it is a spelling of the user's own.
 * @param {HTMLSelectElement} menu
 * @param {string} value
 */
function select(menu, value) {
  [...menu.options].filter((option) => option.className === "own").forEach((option) => option.remove());
  if (![...menu.options].some((option) => option.value === value)) {
    menu.add(make("option", { className: "own", value }, value));
  }
  menu.value = value;
}

/**
 * @param {HTMLElement} field
 * @returns {Edit}
 */
function editOf(field) {
  const { control, units } = partsOf(field);
  const typed = control instanceof HTMLTextAreaElement ? control.value : control.value.trim();
  const path = field.dataset.path ? JSON.parse(field.dataset.path) : field.dataset.field?.split(".");
  return { path, value: units && BARE_NUMBER.test(typed) ? `${typed} ${units.value}` : typed };
}

/** @param {Change[]} changes */
function showChanges(changes) {
  const list = byId("changes");
  if (list.contains(document.activeElement)) return;
  list.replaceChildren(
    ...changes.map(({ path, label, text }) => {
      const name = path.join(".");
      const problem = make("p", { className: "problem" });
      const input = make("input", { name, value: text, id: `change-${name}` });
      const caption = make("label", { htmlFor: input.id }, label);
      const field = make("div", { className: "field" }, caption, input, problem);
      field.dataset.path = JSON.stringify(path);
      field.dataset.field = problem.dataset.problem = name;
      return field;
    }),
  );
}

/**
 * The field that is being typed in is left alone.
 * @param {View | null} view
 */
export function fill(view) {
  latest = view;
  if (!view) return;
  for (const field of all("[data-field]:not([data-path])", form)) {
    const { control, units } = partsOf(field);
    const { name, text, unit, usual } = view.fields[field.dataset.field ?? ""];
    control.name = name;
    field.classList.toggle("given", text !== "");
    // A blank field keeps the unit that it had, until the results are shown in the other system.
    const isUnitless = unit === "" && control === document.activeElement;
    if (units && !isUnitless) select(units, unit ?? (units.dataset.usual === usual && units.value ? units.value : usual));
    if (units) units.dataset.usual = usual;
    if (control === document.activeElement) continue;
    if (control instanceof HTMLSelectElement) select(control, text);
    else control.value = text;
    control.classList.toggle("worded", text !== "" && !BARE_NUMBER.test(text));
  }
  for (const count of all(".count", form)) {
    const given = all(".given", count.closest("details") ?? count).length;
    count.textContent = given ? String(given) : "";
  }
  showChanges(view.changes);
  showMeanings(view);
}

/**
 * @param {Record<string, string>} found what each field would come to, if it were blank
 * @param {string[]} setAside the fields whose own values were not used
 */
export function showFound(found, setAside = []) {
  for (const field of all("[data-field]", form)) {
    const { control } = partsOf(field);
    const value = found[field.dataset.field ?? ""];
    control.setAttribute("placeholder", value ? `→ ${value}` : (control.dataset.default ?? ""));
    control.classList.toggle("found", Boolean(value));
    const remark = setAside.includes(field.dataset.field ?? "") ? `Not used: sizing gives ${value}` : "";
    all(".aside", field).forEach((aside) => (aside.textContent = remark));
  }
}

/**
 * The place for a problem: at its field, or else at the nearest section above.
 * @param {Problem} problem
 */
function slotOf(problem) {
  const slots = all("[data-problem]", form);
  for (const keys = problem.field.split("."); keys.length; keys.pop()) {
    const slot = slots.find((one) => one.dataset.problem === keys.join("."));
    if (slot) return slot;
  }
  return null;
}

/** @param {Problem[]} problems */
export function showProblems(problems) {
  all("[data-problem]", form).forEach((slot) => slot.replaceChildren());
  all("[aria-invalid]", form).forEach((control) => control.removeAttribute("aria-invalid"));
  for (const problem of problems) {
    const slot = problem.field ? slotOf(problem) : null;
    if (!slot) continue;
    const words = slot.closest(".field") && slot.dataset.problem === problem.field ? "" : `${problem.where}: `;
    slot.append(`${words}${words ? problem.message : problem.message.replace(/^./, (first) => first.toUpperCase())}\n`);
    slot.closest(".field")?.querySelector("[name]")?.setAttribute("aria-invalid", "true");
    slot.closest("details")?.setAttribute("open", "");
  }
}

/**
 * Puts the cursor at a problem: at its field, or on its line.
 * @param {Problem} problem
 */
export function goTo(problem) {
  const slot = problem.field && !byId("form").hidden ? slotOf(problem) : null;
  const isOwnSlot = slot?.dataset.problem === problem.field;
  if (slot?.parentElement && (isOwnSlot || !problem.line)) {
    all("[name]", slot.parentElement)[0]?.focus();
    slot.scrollIntoView({ block: "nearest" });
    return;
  }
  selectTab(byId("yaml-tab"));
  const lines = yaml.value.split("\n").slice(0, problem.line ?? 1);
  const end = lines.join("\n").length;
  yaml.focus();
  yaml.setSelectionRange(end - (lines.at(-1)?.length ?? 0), end);
}

/** @param {(edit: Edit) => void} onEdit */
export function startForm(onEdit) {
  startTables((edit) => {
    latest = null;
    onEdit(edit);
  });
  form.addEventListener("submit", (event) => event.preventDefault());
  form.addEventListener("input", (event) => {
    const field = struck(event, "[data-field]");
    const isUnitOfBlank = field && struck(event, ".units") && !partsOf(field).control.value;
    if (field && !isUnitOfBlank) {
      latest = null;
      onEdit(editOf(field));
    }
  });
  form.addEventListener("focusin", (event) => {
    const help = struck(event, ".field")?.querySelector(".help");
    if (help) byId("help").textContent = help.textContent;
  });
  // Once the focus has moved on, a unit that was typed goes to its menu.
  form.addEventListener("focusout", () => setTimeout(() => fill(latest)));
  byId("add-change").addEventListener("click", () => {
    const [name, value] = ["#change-case", "#change-value"].map((id) => find(id, HTMLInputElement));
    const path = ["operating_cases", name.value.trim() || name.placeholder, find("#change-input", HTMLSelectElement).value];
    onEdit({ path, value: value.value.trim() || value.placeholder });
    value.value = "";
  });
  call("fluids").then(
    (/** @type {[string, string][]} */ fluids) =>
      byId("fluids").replaceChildren(...fluids.map(([value, label]) => make("option", { value, label }))),
    () => {}, // any name can still be typed, and a lost server is reported with the answer
  );
}
