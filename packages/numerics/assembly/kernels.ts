/**
 * The dense kernels in AssemblyScript, on pairs of doubles. `src/kernels/kernels.ts` says what each computes, and
 * `src/kernels/scalar.ts` is their twin. Every `usize` is an address or a length in bytes.
 */

const DOUBLE: usize = 8;
const PAIR: usize = 16;
/** Rows that are worked on together, so that the rows which they meet are read from memory once for all of them. */
const BLOCK: i32 = 16;

function bytes(count: i32): usize {
  return (count as usize) * DOUBLE;
}

function rowOf(L: usize, i: i32): usize {
  return L + bytes((((i + 2) * (i + 2)) >> 1) - 2);
}

function plusProduct(sum: v128, a: v128, b: v128): v128 {
  return f64x2.add(sum, f64x2.mul(a, b));
}

function total(pair: v128): f64 {
  return f64x2.extract_lane(pair, 0) + f64x2.extract_lane(pair, 1);
}

/** The totals of two pairs, as a pair. */
function totals(a: v128, b: v128): v128 {
  return f64x2.add(f64x2.shuffle(a, b, 0, 2), f64x2.shuffle(a, b, 1, 3));
}

/** The results of `tile`: for each of its four rows, the products with p and with q. */
let tileA = f64x2.splat(0);
let tileB = f64x2.splat(0);
let tileC = f64x2.splat(0);
let tileD = f64x2.splat(0);

/** The eight products of the rows a to d with the rows p and q, over an even number of entries. */
function tile(a: usize, b: usize, c: usize, d: usize, p: usize, q: usize, length: usize): void {
  let ap = f64x2.splat(0),
    aq = ap,
    bp = ap,
    bq = ap,
    cp = ap,
    cq = ap,
    dp = ap,
    dq = ap;
  for (let k: usize = 0; k < length; k += PAIR) {
    const ofP = v128.load(p + k),
      ofQ = v128.load(q + k);
    const ofA = v128.load(a + k);
    ap = plusProduct(ap, ofA, ofP);
    aq = plusProduct(aq, ofA, ofQ);
    const ofB = v128.load(b + k);
    bp = plusProduct(bp, ofB, ofP);
    bq = plusProduct(bq, ofB, ofQ);
    const ofC = v128.load(c + k);
    cp = plusProduct(cp, ofC, ofP);
    cq = plusProduct(cq, ofC, ofQ);
    const ofD = v128.load(d + k);
    dp = plusProduct(dp, ofD, ofP);
    dq = plusProduct(dq, ofD, ofQ);
  }
  tileA = totals(ap, aq);
  tileB = totals(bp, bq);
  tileC = totals(cp, cq);
  tileD = totals(dp, dq);
}

function dot(a: usize, b: usize, length: usize): f64 {
  let even = f64x2.splat(0),
    odd = even,
    k: usize = 0;
  for (; k + 2 * PAIR <= length; k += 2 * PAIR) {
    even = plusProduct(even, v128.load(a + k), v128.load(b + k));
    odd = plusProduct(odd, v128.load(a + k, PAIR), v128.load(b + k, PAIR));
  }
  let sum = total(f64x2.add(even, odd));
  for (; k < length; k += DOUBLE) sum += load<f64>(a + k) * load<f64>(b + k);
  return sum;
}

/** `out += Σ factor·row` for four rows, over `length` rounded up to whole pairs. */
function addFour(
  out: usize,
  length: usize,
  a: usize,
  b: usize,
  c: usize,
  d: usize,
  fa: f64,
  fb: f64,
  fc: f64,
  fd: f64,
): void {
  const ofA = f64x2.splat(fa),
    ofB = f64x2.splat(fb),
    ofC = f64x2.splat(fc),
    ofD = f64x2.splat(fd);
  for (let k: usize = 0; k < length; k += PAIR) {
    const first = plusProduct(f64x2.mul(ofA, v128.load(a + k)), ofB, v128.load(b + k));
    const second = plusProduct(f64x2.mul(ofC, v128.load(c + k)), ofD, v128.load(d + k));
    v128.store(out + k, f64x2.add(v128.load(out + k), f64x2.add(first, second)));
  }
}

function addOne(out: usize, length: usize, row: usize, factor: f64): void {
  const pair = f64x2.splat(factor);
  let k: usize = 0;
  for (; k + PAIR <= length; k += PAIR) v128.store(out + k, plusProduct(v128.load(out + k), pair, v128.load(row + k)));
  if (k < length) store<f64>(out + k, load<f64>(out + k) + factor * load<f64>(row + k));
}

/** `out` needs room for one more entry, and so does M. */
export function addProduct(M: usize, size: i32, x: usize, out: usize): void {
  const length = bytes(size);
  let a: usize = 0,
    b: usize = 0,
    c: usize = 0,
    waiting = 0;
  for (let j: usize = 0; j < length; j += DOUBLE) {
    if (load<f64>(x + j) == 0) continue;
    if (++waiting == 4) {
      const n = size as usize;
      addFour(
        out,
        length,
        M + a * n,
        M + b * n,
        M + c * n,
        M + j * n,
        load<f64>(x + a),
        load<f64>(x + b),
        load<f64>(x + c),
        load<f64>(x + j),
      );
      waiting = 0;
    }
    a = b;
    b = c;
    c = j;
  }
  if (waiting > 2) addOne(out, length, M + a * size, load<f64>(x + a));
  if (waiting > 1) addOne(out, length, M + b * size, load<f64>(x + b));
  if (waiting > 0) addOne(out, length, M + c * size, load<f64>(x + c));
}

export function addProductAtZeros(M: usize, size: i32, x: usize, out: usize): void {
  const length = bytes(size);
  for (let j: usize = 0; j < length; j += DOUBLE) {
    if (load<f64>(x + j) == 0) store<f64>(out + j, load<f64>(out + j) + dot(M + j * size, x, length));
  }
}

function addPair(at: usize, pair: v128): void {
  v128.store(at, f64x2.add(v128.load(at), pair));
}

export function addGram(panel: usize, count: i32, width: i32, out: usize): void {
  const length = bytes(width);
  for (let top = 0; top < count; top += BLOCK) {
    const end = min(top + BLOCK, count);
    for (let j = 0; j < end; j += 2) {
      const p = panel + length * j;
      for (let i = max(top, j & ~3); i < end; i += 4) {
        const a = panel + length * i;
        tile(a, a + length, a + 2 * length, a + 3 * length, p, p + length, length);
        const at = out + bytes(j);
        if (j <= i) addPair(rowOf(at, i), tileA);
        if (j <= i) addPair(rowOf(at, i + 1), tileB);
        addPair(rowOf(at, i + 2), tileC);
        addPair(rowOf(at, i + 3), tileD);
      }
    }
  }
}

/** Finishes two neighbouring entries of a row of L, given their products with the entries before them. */
function settle(at: usize, products: v128, first: f64, link: f64, second: f64): void {
  const left = (load<f64>(at) - f64x2.extract_lane(products, 0)) * first;
  store<f64>(at, left);
  store<f64>(at, (load<f64>(at, DOUBLE) - f64x2.extract_lane(products, 1) - link * left) * second, DOUBLE);
}

/** Finds columns j and j + 1 of rows i to i + 3, for an even j. */
function eliminate(L: usize, inverses: usize, i: i32, j: i32): void {
  const a = rowOf(L, i),
    b = rowOf(L, i + 1),
    c = rowOf(L, i + 2),
    d = rowOf(L, i + 3),
    q = rowOf(L, j + 1),
    column = bytes(j);
  tile(a, b, c, d, rowOf(L, j), q, column);
  const first = load<f64>(inverses + column),
    link = load<f64>(q + column),
    second = load<f64>(inverses + column, DOUBLE);
  settle(a + column, tileA, first, link, second);
  settle(b + column, tileB, first, link, second);
  settle(c + column, tileC, first, link, second);
  settle(d + column, tileD, first, link, second);
}

function finishRow(L: usize, inverses: usize, i: i32, from: i32, dependent: f64): void {
  const row = rowOf(L, i);
  for (let j = from; j < i; j++) {
    const column = bytes(j);
    store<f64>(row + column, (load<f64>(row + column) - dot(row, rowOf(L, j), column)) * load<f64>(inverses + column));
  }
  const entry = load<f64>(row + bytes(i));
  const rest = entry - dot(row, row, bytes(i));
  const root = sqrt(dependent < 0 ? max(rest, f64.EPSILON * abs(entry)) : rest > dependent * entry ? rest : 0);
  store<f64>(row + bytes(i), root);
  store<f64>(inverses + bytes(i), root == 0 && dependent >= 0 ? 0 : 1 / root);
}

export function factor(L: usize, inverses: usize, first: i32, size: i32, dependent: f64): void {
  const last = size - ((size - first) & 3);
  for (let top = first; top < last; top += BLOCK) {
    const end = min(top + BLOCK, last);
    for (let j = 0; j < (top & ~1); j += 2) for (let i = top; i < end; i += 4) eliminate(L, inverses, i, j);
    for (let i = top; i < end; i += 4) {
      for (let j = top & ~1; j < (i & ~1); j += 2) eliminate(L, inverses, i, j);
      for (let row = i; row < i + 4; row++) finishRow(L, inverses, row, i & ~1, dependent);
    }
  }
  for (let i = last; i < size; i++) {
    forward(L, inverses, rowOf(L, i), i);
    finishRow(L, inverses, i, i, dependent);
  }
}

export function forward(L: usize, inverses: usize, b: usize, count: i32): void {
  let i = 0;
  for (; i + 4 <= count; i += 4) {
    const p = rowOf(L, i),
      q = rowOf(L, i + 1),
      r = rowOf(L, i + 2),
      s = rowOf(L, i + 3),
      at = bytes(i);
    let ofP = f64x2.splat(0),
      ofQ = ofP,
      ofR = ofP,
      ofS = ofP;
    for (let k: usize = 0; k < at; k += PAIR) {
      const known = v128.load(b + k);
      ofP = plusProduct(ofP, v128.load(p + k), known);
      ofQ = plusProduct(ofQ, v128.load(q + k), known);
      ofR = plusProduct(ofR, v128.load(r + k), known);
      ofS = plusProduct(ofS, v128.load(s + k), known);
    }
    const y = b + at,
      inverse = inverses + at;
    const yp = (load<f64>(y) - total(ofP)) * load<f64>(inverse);
    const yq = (load<f64>(y, 8) - total(ofQ) - load<f64>(q + at) * yp) * load<f64>(inverse, 8);
    const yr =
      (load<f64>(y, 16) - total(ofR) - load<f64>(r + at) * yp - load<f64>(r + at, 8) * yq) * load<f64>(inverse, 16);
    const rest = load<f64>(y, 24) - total(ofS) - load<f64>(s + at) * yp - load<f64>(s + at, 8) * yq;
    v128.store(y, f64x2(yp, yq));
    v128.store(y, f64x2(yr, (rest - load<f64>(s + at, 16) * yr) * load<f64>(inverse, 24)), PAIR);
  }
  for (; i < count; i++) {
    const at = bytes(i);
    store<f64>(b + at, (load<f64>(b + at) - dot(rowOf(L, i), b, at)) * load<f64>(inverses + at));
  }
}

export function backward(L: usize, inverses: usize, b: usize, count: i32): void {
  let i = count;
  while (i & 3) {
    const at = bytes(--i);
    const x = load<f64>(b + at) * load<f64>(inverses + at);
    store<f64>(b + at, x);
    addOne(b, at, rowOf(L, i), -x);
  }
  for (i -= 4; i >= 0; i -= 4) {
    const p = rowOf(L, i),
      q = rowOf(L, i + 1),
      r = rowOf(L, i + 2),
      s = rowOf(L, i + 3),
      at = bytes(i);
    const x = b + at,
      inverse = inverses + at;
    const xs = load<f64>(x, 24) * load<f64>(inverse, 24);
    const xr = (load<f64>(x, 16) - load<f64>(s + at, 16) * xs) * load<f64>(inverse, 16);
    const xq = (load<f64>(x, 8) - load<f64>(s + at, 8) * xs - load<f64>(r + at, 8) * xr) * load<f64>(inverse, 8);
    const xp =
      (load<f64>(x) - load<f64>(s + at) * xs - load<f64>(r + at) * xr - load<f64>(q + at) * xq) * load<f64>(inverse);
    v128.store(x, f64x2(xp, xq));
    v128.store(x, f64x2(xr, xs), PAIR);
    addFour(b, at, p, q, r, s, -xp, -xq, -xr, -xs);
  }
}
