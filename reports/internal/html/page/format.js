// Text and elements. Text of the user's enters the page only as text nodes, never as markup.

/**
 * @param {string} id
 * @returns {HTMLElement}
 */
const byId = (id) => /** @type {HTMLElement} */ (document.getElementById(id));

/**
 * @param {string} id of an input or a select
 * @returns {HTMLInputElement}
 */
const field = (id) => /** @type {HTMLInputElement} */ (byId(id));

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Record<string, string>} attributes
 * @param {...(Node | string)} children
 * @returns {HTMLElementTagNameMap[Tag]}
 */
function element(tag, attributes, ...children) {
  const made = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value);
  made.append(...children);
  return made;
}

/**
 * Unlike `disabled`, this leaves the keyboard's focus on a button that has just been used.
 * @param {string} id
 * @param {boolean} enabled
 */
const enable = (id, enabled) => byId(id).setAttribute("aria-disabled", String(!enabled));

/** @type {Intl.NumberFormat[]} */
const numberFormats = [];

/**
 * @param {number | string} value a string keeps digits that a number would lose
 * @param {number} places
 */
function formatNumber(value, places = 0) {
  places = Math.min(places, 20);
  numberFormats[places] ??= new Intl.NumberFormat("en-GB", { minimumFractionDigits: places, maximumFractionDigits: places });
  return numberFormats[places].format(/** @type {number} */ (value)).replace(/^-(?=[0.]*$)/, "");
}

/**
 * Writes an amount for a sentence: with about four digits, and thousands of kilograms as tonnes.
 * @param {number} value
 * @param {string} unit
 */
function formatRough(value, unit, digits = 4) {
  if (/^kg($| |CO)/.test(unit) && Math.abs(value) >= 1000) return formatRough(value / 1000, `t${unit.slice(2)}`, 3);
  const places = value === 0 ? 0 : Math.max(0, digits - 1 - Math.floor(Math.log10(Math.abs(value))));
  const text = places > 0 ? formatNumber(value, places).replace(/\.?0*$/, "") : formatNumber(value);
  return unit ? `${text}\u00a0${unit}` : text;
}

/** @param {number} share */
const formatPercent = (share, places = 0) => `${formatNumber(100 * share, places)}\u00a0%`;

/** @param {{name: string, unit: string}} objective */
const heading = ({ name, unit }) => (unit ? `${name} (${unit})` : name);

/** @param {string} text */
const capitalise = (text) => text.charAt(0).toUpperCase() + text.slice(1);

/**
 * Subtracts two decimals without rounding.
 * @param {string} a
 * @param {string} b
 */
function difference(a, b) {
  const parts = [a, b].map((text) => `${text}.`.split("."));
  const places = Math.max(...parts.map(([, fraction]) => fraction.length));
  const [x, y] = parts.map(([whole, fraction]) => BigInt(whole + fraction.padEnd(places, "0")));
  return Number(`${x - y}e-${places}`);
}
