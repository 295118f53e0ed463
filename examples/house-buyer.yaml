# yaml-language-server: $schema=../dist/problem.schema.json
# A deposit of 100,000 in five years, and no less than 80,000. The market comes from a file of simulated prices.
kind: portfolio
horizon: 5
wealth: 40000
contribution: 9000 # a year, paid monthly
goal: 100000
floor: 80000
measure: chance
market:
  rate: 0.03
  history:
    files: prices.csv
    drift: prior
    covariance: correlation
