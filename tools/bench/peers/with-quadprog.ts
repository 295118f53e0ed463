// eslint-disable-next-line @typescript-eslint/triple-slash-reference -- quadprog has no types of its own.
/// <reference path="../../../packages/verify/src/qp/quadprog-types.d.ts" />
import type { Sign } from '@conelq/solver';
import quadprog from 'quadprog';
import { fastest } from '../timing.ts';
import { rungeKutta } from './runge-kutta.ts';
import { type DenseData, type PeerResult, type PeerTask, plusMultiple } from './task.ts';

/** Each limit is relaxed by its own multiple of this, without which quadprog calls a degenerate cone empty. */
const RELAXATION = 1e-13;

function dataAt({ data, change, horizon }: PeerTask, t: number): DenseData {
  const keys = Object.keys(change) as (keyof DenseData)[];
  const moved = keys.map((key) => [key, plusMultiple(data[key], t / horizon, change[key] ?? 0)]);
  return { ...data, ...Object.fromEntries(moved) };
}

function phi({ A, B, DD, DC, CC, R, S, q, H, d }: DenseData, sign: Sign, G: number): number {
  // quadprog minimises ½K'ΩK - pull'K over normals'K ≥ limits. It counts from 1 and overwrites its arguments.
  const omega: number[][] = [[]];
  const normals: number[][] = [[]];
  const pull = [0];
  for (let i = 0; i < B.length; i++) {
    const [row, column] = [[0], [0]];
    for (let j = 0; j < B.length; j++) row.push(G * DD[i][j] + R[i][j]);
    for (let k = 0; k < H.length; k++) column.push(-H[k][i]);
    omega.push(row);
    normals.push(column);
    pull.push(-sign * (G * (B[i] + DC[i]) + S[i]));
  }
  const limits = [0, ...d.map((limit, k) => -limit - RELAXATION * (1 + k / d.length))];
  const { solution: K, message } = quadprog.solveQP(omega, [...pull], normals, limits);
  if (message) throw new Error(`quadprog: ${message}`);
  let value = G * (2 * A + CC) + q;
  for (let i = 0; i < B.length; i++) {
    let force = -2 * pull[i + 1];
    for (let j = 0; j < B.length; j++) force += (G * DD[i][j] + R[i][j]) * K[j + 1];
    value += force * K[i + 1];
  }
  return value;
}

/** Runge-Kutta with quadprog at each stage. */
export function runQuadprog(task: PeerTask): PeerResult {
  const { horizon, qT, signs, rtol, samples, evaluations, patience } = task;
  const result: { phi: number[]; G?: number[] } = { phi: [] };
  const sample = (): unknown => (result.phi = samples.map(({ sign, t, G }) => phi(dataAt(task, t), sign, G)));
  const estimate = (fastest([sample])[0] * evaluations) / samples.length;
  if (estimate > patience) return { seconds: estimate, ...result };
  const branch = (sign: Sign): number =>
    rungeKutta((tau, G) => phi(dataAt(task, horizon - tau), sign, G), horizon, qT, rtol);
  return { seconds: fastest([() => (result.G = signs.map(branch))])[0], ...result };
}
