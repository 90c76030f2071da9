import assert from "node:assert/strict";
import { test } from "node:test";

import { workedOut } from "../../explorer/viewer/reversal/rows.js";

test("a row's sum has = only where it is exact", () => {
  assert.equal(workedOut([[0.97, 0.85], [0.1, 0.15]], null), "= 0.97 × 0.85 + 0.1 × 0.15 = 0.8395");
  assert.equal(workedOut([[0.29, 0.002]], 0.001578), "= 0.29 × 0.002 / 0.001578 ≈ 0.3676");
  assert.equal(workedOut([[0.99999, 1]], null), "= 0.99999 × 1 = 0.99999");
});

test("a row's printed numbers give its printed result", () => {
  for (let n = 1; n < 500; n += 1) {
    const [p, q] = [Math.sin(n) ** 2, Math.cos(3 * n) ** 4];
    const text = workedOut([[p, q]], p * q + (1 - q) / n);
    const [x, y, over, result] = text.split(" ").filter((_, place) => place % 2).map(Number);
    assert.equal(Number(((x * y) / over).toPrecision(Math.max(4, String(result).replace(/^0\.0*|\.|e.*/g, "").length))), result, text);
  }
});
