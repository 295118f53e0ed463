const CASES = 'test/fixtures/cases';
const SAVED = 'packages/conelq/test/fixtures/version-1';

const FINITE = `${CASES}/example1-finite.json`;
const STATIONARY = `${CASES}/example1-stationary.json`;
const ONE_BRANCH = `${CASES}/one-branch-only.json`;
const CONE = `${CASES}/three-assets.json`;
const CAPPED = `${CASES}/capped-no-borrowing.json`;

const SAVING = 'examples/prices.csv --wealth 100 --rate 2%';
const QUICK = '--suites separation,hjb,optimality,portfolio';

/** Each command on each family, with the options and failures that add keys to its JSON. */
export const RUNS = [
  `solve ${FINITE} --at 0.05`,
  `solve ${STATIONARY}`,
  `solve ${ONE_BRANCH}`,
  `solve ${CONE} --at 1`,
  `solve ${CAPPED} --at 1`,
  `solve ${CASES}/rate-schedule.json`,
  'solve examples/from-history.yaml',
  'solve missing.yaml',
  `policy ${SAVED}/example1-finite.json --time 0.05 --state 1`,
  `policy ${SAVED}/example1-stationary.json --state -1`,
  `policy ${SAVED}/example2-caps.json --time 1 --wealth 100`,
  `policy ${SAVED}/capped-contributions.json --time 1 --wealth 100000`,
  ...[FINITE, STATIONARY, CONE, CAPPED].map((file) => `simulate ${file} --paths 200`),
  ...[FINITE, CONE, CAPPED].map((file) => `verify ${file} ${QUICK}`),
  `verify ${ONE_BRANCH} ${QUICK},certificate`,
  `verify ${STATIONARY} --candidate examples/example1-candidate.json`,
  `verify --models 2 ${QUICK}`,
  'estimate examples/prices.csv',
  `frontier ${CONE} --points 3`,
  `frontier ${CAPPED} --targets 170000,210000`,
  `plan ${SAVING} --target 180 --years 10`,
  `plan ${SAVING} --target 180 --years 10 --max-leverage none`,
  `plan ${SAVING} --target 9000 --years 10`,
  `backtest ${SAVING} --target 130 --years 4 --step 5`,
  `backtest ${SAVING} --target 130 --years 4 --step 5 --max-leverage none`,
];
