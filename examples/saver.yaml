# yaml-language-server: $schema=../dist/problem.schema.json
# Saving for 25 years in a made-up market, with a child's studies on the way. All money is today's.
kind: portfolio
timeUnit: year
horizon: 25
wealth: 30000
contribution: 15000 # a year, paid monthly
payments:
  - { time: 12, amount: -40000 }
goal: 550000
measure: shortfall
market:
  rate: 0.03
  inflation: 0.02
  assets: [Stocks, Property, Bonds]
  drift: [0.08, 0.06, 0.04]
  covariance:
    - [0.0289, 0.02, 0.001]
    - [0.02, 0.04, 0.002]
    - [0.001, 0.002, 0.0036]
  driftError: [0.0004, 0.0004, 0.00005] # variances: the drift of stocks is good to about 2% a year
constraints:
  maxWeight: { Stocks: 0.6 }
