// The rows of a reversal's four tables, each worked out when it is asked for. See stepper/tables.py.

/** @typedef {{ name: string, values: string[], group: string }} Variable */
/** @typedef {[variable: number | null, numbersOrRoute: number[], branches: number[]]} TreeNode */
/** @typedef {{ owner: number, columns: number[], nodes: TreeNode[], leaves: number, computed: number | null }} Table */
/** @typedef {{ variables: Variable[], tables: Table[] }} Tables */
/** @typedef {(number[] | null)[]} Open For each variable, the values that a leaf allows, or null for all. */
/** @typedef {{ table: number, open: Open, finished: boolean }} Span The rows that a leaf stands for. */
/** @typedef {number[]} Row A value for each variable that is a column. */

export const OLD_PARENT = 0;
export const OLD_CHILD = 1;
export const NEW_CHILD = 2;
export const NEW_PARENT = 3;
const MOST_DIGITS = 10; // as many as stepper/tables.py sends

/**
 * @param {Open} open
 * @param {Row} row
 */
export function covers(open, row) {
  return open.every((values, variable) => !values || values.includes(row[variable]));
}

/**
 * Short, but never 0 or 1 for what is neither.
 * @param {number} p
 */
export function shortChance(p) {
  const rounded = Number(p < 0.001 ? p.toPrecision(2) : p.toFixed(4));
  return String(rounded === 1 ? Number(p.toFixed(9)) : rounded);
}

/**
 * A sum of products, perhaps divided, whose printed numbers give its printed result.
 * A table's rows are not sent, so this does here what engine/reversal/printed_numbers.py does for leaves.
 * @param {number[][]} products
 * @param {number | null} over
 */
export function workedOut(products, over) {
  const to = (/** @type {number} */ digits) => (/** @type {number} */ x) => Number(x.toPrecision(digits));
  const value = (/** @type {(x: number) => number} */ round) => products.reduce((sum, [p, q]) => sum + round(p) * round(q), 0) / round(over ?? 1);
  const sign = (/** @type {number} */ x, /** @type {number} */ y) => (to(MOST_DIGITS)(x) === to(MOST_DIGITS)(y) ? "=" : "≈");
  const exact = value(to(MOST_DIGITS));
  let [shown, digits] = [4, 4];
  while (shown < MOST_DIGITS && to(shown)(exact) === 1 && sign(exact, 1) !== "=") shown += 1;
  const result = to(shown)(exact);
  while (digits < MOST_DIGITS && to(shown)(value(to(digits))) !== result) digits += 1;
  const round = to(digits);
  const sum = products.map((pair) => pair.map(round).join(" × ")).join(" + ");
  return `${sign(value(round), exact)} ${sum}${over === null ? "" : ` / ${round(over)}`} ${sign(value(round), result)} ${result}`;
}

export class Rows {
  /** @param {Tables} data */
  constructor({ variables, tables }) {
    this.variables = variables;
    this.tables = tables;
    this.parent = tables[OLD_PARENT].owner;
    this.child = tables[OLD_CHILD].owner;
  }

  /**
   * @param {number} variable
   * @param {Open} open
   */
  choices(variable, open) {
    return open[variable] ?? [...this.variables[variable].values.keys()];
  }

  /**
   * @param {number} table
   * @param {Open} [open] Only these rows are counted.
   */
  count(table, open = []) {
    return this.tables[table].columns.reduce((rows, variable) => rows * BigInt(this.choices(variable, open).length), 1n);
  }

  /**
   * The last column changes fastest.
   * @param {number} table
   * @param {bigint} index
   * @param {Open} [open] Only these rows are counted.
   * @returns {Row}
   */
  at(table, index, open = []) {
    const row = [];
    let rest = index;
    for (const variable of [...this.tables[table].columns].reverse()) {
      const choices = this.choices(variable, open);
      row[variable] = choices[Number(rest % BigInt(choices.length))];
      rest /= BigInt(choices.length);
    }
    return row;
  }

  /**
   * @param {number} table
   * @param {Row} row
   * @param {Open} [open] Only these rows are counted.
   */
  indexOf(table, row, open = []) {
    return this.tables[table].columns.reduce((index, variable) => {
      const choices = this.choices(variable, open);
      return index * BigInt(choices.length) + BigInt(choices.indexOf(row[variable]));
    }, 0n);
  }

  /**
   * Walks the table's tree to the leaf of a row.
   * @param {number} table
   * @param {Row} row
   */
  leafOf(table, row) {
    const { nodes } = this.tables[table];
    /** @type {Open} */
    const open = this.variables.map(() => null);
    let node = nodes[nodes.length - 1];
    while (node[0] !== null) {
      const [variable, route, branches] = node;
      const branch = route[row[variable]];
      open[variable] = this.choices(variable, open).filter((value) => route[value] === branch);
      node = nodes[branches[branch]];
    }
    return { numbers: node[1], open };
  }

  /**
   * Equations 1 and 2, for one row.
   * @param {Row} row
   */
  solve(row) {
    const prior = this.leafOf(OLD_PARENT, row).numbers;
    const likelihoods = prior.map((_, value) => this.leafOf(OLD_CHILD, Object.assign([...row], { [this.parent]: value })).numbers);
    const marginal = likelihoods[0].map((_, seen) => prior.reduce((sum, p, value) => sum + p * likelihoods[value][seen], 0));
    const seen = row[this.child];
    const posterior = marginal[seen] ? prior.map((p, value) => (p * likelihoods[value][seen]) / marginal[seen]) : null;
    return { prior, likelihoods, marginal, posterior };
  }

  /**
   * The row's probabilities, or null where Equation 2 is 0/0.
   * @param {number} table
   * @param {Row} row
   */
  numbers(table, row) {
    if (table === NEW_CHILD) return this.solve(row).marginal;
    return table === NEW_PARENT ? this.solve(row).posterior : this.leafOf(table, row).numbers;
  }

  /**
   * How a row of a new table gets its first number.
   * @param {number} table
   * @param {Row} row
   */
  arithmetic(table, row) {
    const { prior, likelihoods, marginal, posterior } = this.solve(row);
    const seen = table === NEW_CHILD ? 0 : row[this.child];
    const { name, values } = this.variables[this.tables[table].owner];
    const asked = `P(${name} = ${values[0]}${this.tables[table].columns.length ? " | this row" : ""})`;
    const products = prior.map((p, value) => [likelihoods[value][seen], p]);
    if (table === NEW_CHILD) return `Equation 1: ${asked} ${workedOut(products, null)}`;
    if (!posterior) return "Equation 2: 0/0, since it cannot happen.";
    return `Equation 2: ${asked} ${workedOut(products.slice(0, 1), marginal[seen])}`;
  }
}
