// The table's cells: by their names, and on their way to and from a spreadsheet's clipboard.

import { row } from "../../core/elements.js";

/** @import { Table } from "../../core/work.js" */

const HEADING = /^(?!\p{L}{1,3}[$\s]+[\d.,' ]+$)\p{L}/u; // a word, but not "CHF 5" or "R$ 5"

/** The name, the text and a label of every field. @param {Table} table */
export function* fieldsOf({ resources, rows, capacities }) {
  for (const [j, resource] of resources.entries()) {
    yield [`resource-${j}`, resource, `Name of resource ${j + 1}`];
    yield [`capacity-${j}`, capacities[j], `Capacity of ${resource}`];
  }
  for (const [i, [name, ...numbers]] of rows.entries()) {
    yield [`cell-${i}-0`, name, `Name of T${i + 1}`];
    for (const [j, text] of numbers.entries())
      yield [`cell-${i}-${j + 1}`, text, `${name || `T${i + 1}`}, ${resources[j - 1] ?? "value"}`];
  }
}

/** @type {(table: Table, name: string, text: string) => Partial<Table>} */
export function withText({ resources, rows, capacities }, name, text) {
  const [i, j] = name.split("-").slice(1).map(Number);
  if (name.startsWith("resource")) return { resources: resources.with(i, text) };
  if (name.startsWith("capacity")) return { capacities: capacities.with(i, text) };
  return { rows: rows.with(i, rows[i].with(j, text)) };
}

/** @param {string} text rows of cells, as a spreadsheet copies them */
export function blockOf(text) {
  /** @param {string} cell */
  const plain = (cell) =>
    /^".*"$/.test(cell) ? cell.slice(1, -1).replaceAll('""', '"') : cell.trim();
  const lines = text.replace(/[\r\n]+$/, "").split(/\r\n?|\n/);
  return lines.map((line) => line.split("\t").map(plain));
}

/**
 * Pasted cells go in from the focused cell on, and add items and resources as they need.
 * @param {Table} table
 * @param {string} name of that cell, such as "cell-3-1"
 * @param {string[][]} block
 * @returns {Partial<Table> | null} null if the block is rather a whole problem, with headings
 */
export function filled(table, name, block) {
  const [kind, ...place] = name.split("-");
  const [top, left] = place.map(Number);
  if (kind === "capacity" && block.length === 1) {
    return { capacities: table.capacities.map((text, j) => block[0][j - top] ?? text) };
  }
  // A comma in "$3,500" or in "Lee, Ann" separates nothing. One between a name and a number does.
  const isText = left === 0 && block.every((row) => row.length === 1);
  if (kind !== "cell" || (isText && block.some(([text]) => /[,;|]\W*\d/.test(text)))) return null;
  if (block[0].some((text, j) => left + j > 0 && HEADING.test(text))) return null;
  const [rows, resources] = [[...table.rows], [...table.resources]];
  const width = Math.max(resources.length + 2, ...block.map((row) => left + row.length));
  while (resources.length + 2 < width) resources.push(unused("R", resources));
  while (rows.length < top + block.length) rows.push([`Item${rows.length + 1}`]);
  /** @type {(row: string[], i: number) => string[]} */
  const merged = (row, i) =>
    Array.from({ length: width }, (_, j) => block[i - top]?.[j - left] ?? row[j] ?? "");
  return {
    resources,
    capacities: resources.map((_, j) => table.capacities[j] ?? ""),
    rows: rows.map(merged),
  };
}

/** A name for one more item or resource. @param {string} stem @param {string[]} taken */
export function unused(stem, taken) {
  let number = taken.length + 1;
  while (taken.includes(stem + number)) number++;
  return stem + number;
}
