# yaml-language-server: $schema=../dist/problem.schema.json
# Example 2 of Li and Ng (2000): three assets and cash, over four steps.
# The six equally likely scenarios have the published means and covariance, on which alone the answer depends.
kind: portfolio
time: discrete
horizon: 4
wealth: 1
target: 10.1043
market:
  rate: 0.0392207132 # log(1.04)
  assets: [A, B, C]
  scenarios:
    - returns: [0.3712844954, 0.5140561687, 0.4358510399]
    - returns: [-0.0472844954, -0.0220561687, 0.0201489601]
    - returns: [0.162, 0.6753552031, 0.1709009984]
    - returns: [0.162, -0.1833552031, 0.2850990016]
    - returns: [0.162, 0.246, 0.4285932432]
    - returns: [0.162, 0.246, 0.0274067568]
