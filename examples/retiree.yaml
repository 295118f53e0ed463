# yaml-language-server: $schema=../dist/problem.schema.json
# Thirty years of spending without running out, in a made-up market. All money is today's.
kind: portfolio
timeUnit: year
horizon: 30
wealth: 600000
contribution: # 40,000 a year is taken out, and 24,000 once a pension starts
  times: [0, 5]
  values: [-40000, -24000]
goal: 0
measure: shortfall
rebalance: 120 # each quarter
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
  maxVolatility: 0.12
