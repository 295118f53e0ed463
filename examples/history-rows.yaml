# yaml-language-server: $schema=../dist/problem.schema.json
# A plan built on a history's own monthly returns, with no law assumed for them. The prices in the file are simulated.
kind: portfolio
time: discrete
horizon: 120 # steps: here months, as the file's rows are
wealth: 100000
target: 160000
market:
  rate: 0.0017 # for one month, which is about 2% a year
  history: prices.csv
constraints:
  longOnly: true
