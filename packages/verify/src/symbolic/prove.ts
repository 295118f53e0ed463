// eslint-disable-next-line @typescript-eslint/triple-slash-reference -- algebrite has no types; importers need these.
/// <reference path="./algebrite-types.d.ts" />
import { count, quote } from '@conelq/model';
import algebrite from 'algebrite';
import type { Check } from '../evidence/result.ts';
import { type Counterexample, type Identity, LARGEST, type Proof, type Sizes } from './proof.ts';
import { sub } from './terms.ts';

const FRACTION = /^(-?\d+)(\/\d+)?$/;

// algebrite returns its errors as text, so each kind of step accepts one exact form of answer and nothing else.

function flawInIdentity(step: Identity, sizes: Sizes): string | undefined {
  const equations = step.equations(sizes);
  if (equations.length === 0) return 'it has no equation';
  for (const [derived, claimed] of equations) {
    const difference = algebrite.run(sub(derived, claimed));
    if (difference !== '0') return `the two sides differ by ${quote(difference)}`;
  }
  return undefined;
}

function flawInCounterexample(step: Counterexample): string | undefined {
  const value = algebrite.run(step.value());
  const numerator = FRACTION.exec(value)?.[1];
  const holds = numerator !== undefined && Math.sign(Number(numerator)) === step.sign;
  return holds ? undefined : `the counterexample evaluates to ${quote(value)}`;
}

/** Runs each step of a proof through algebrite. No step assigns to a symbol, so none can affect another. */
export function prove(proof: Proof, sizes: Sizes = LARGEST): Check {
  const check = { name: proof.name, method: 'proof', tolerance: 0, latex: proof.statement } as const;
  for (const [index, step] of proof.steps.entries()) {
    const flaw = 'equations' in step ? flawInIdentity(step, sizes) : flawInCounterexample(step);
    if (flaw) return { ...check, status: 'failed', detail: `Step ${index + 1} does not hold: ${flaw}.` };
  }
  return { ...check, status: 'passed', residual: 0, detail: `${count(proof.steps.length, 'step')}; ${proof.sizes}` };
}
