# yaml-language-server: $schema=../dist/problem.schema.json
# A market estimated from a price file, whose prices are simulated. Put a download of your own in its place.
kind: portfolio
horizon: 10
wealth: 100000
target: 200000
market:
  rate: 0.02
  history:
    files: prices.csv
    covariance: ledoit-wolf
constraints:
  longOnly: true
  maxLeverage: 1
