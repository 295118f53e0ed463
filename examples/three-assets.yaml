# yaml-language-server: $schema=../dist/problem.schema.json
# Ten years of saving without borrowing, in a made-up market. Remove maxLeverage to let the plan borrow.
kind: portfolio
horizon: 10
wealth: 100000
target: 190000
market:
  rate: 0.03
  assets: [Stocks, Property, Bonds]
  drift: [0.08, 0.06, 0.035]
  covariance:
    - [0.0289, 0.02, 0.001]
    - [0.02, 0.04, 0.002]
    - [0.001, 0.002, 0.0036]
constraints:
  longOnly: true
  maxLeverage: 1
