import { expect, test } from 'vitest';
import { PROOFS } from '../src/index.ts';
import type { Step } from '../src/symbolic/proof.ts';
import { prove } from '../src/symbolic/prove.ts';
import { add, mul, ratio, symbol } from '../src/symbolic/terms.ts';

// The command's tests run every proof at its full size.
const SMALL = { n: 2, m: 1, k: 1 };

/** The step with its claim doubled (or, if that is zero, shifted), or with the wrong sign. */
function spoilt(step: Step): Step {
  if (!('equations' in step)) return { ...step, sign: step.sign === 1 ? -1 : 1 };
  const wrong = (claimed: string) => (claimed === ratio(0) ? add(claimed, symbol('x')) : mul(ratio(2), claimed));
  return {
    ...step,
    equations: (sizes) => step.equations(sizes).map(([derived, claimed]) => [derived, wrong(claimed)]),
  };
}

test.each(PROOFS)('$name holds, and fails if any one step is spoilt', (proof) => {
  expect(prove(proof, SMALL)).toMatchObject({ status: 'passed', detail: expect.stringContaining(proof.sizes) });
  for (const step of proof.steps)
    expect(prove({ ...proof, steps: [spoilt(step)] }, SMALL).status, step.latex).toBe('failed');
});

test('an error from algebrite is a failure, and not a proof', () => {
  const step = { text: '', latex: '', equations: () => [['(1/0)', '(1/0)'] as const] };
  expect(prove({ ...PROOFS[0], steps: [step] }).status).toBe('failed');
});
