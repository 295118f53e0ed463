# yaml-language-server: $schema=../dist/problem.schema.json
# Example 1 of Wu, Gao, Lu and Li (arXiv 1806.03624), on an infinite horizon.
kind: lq
horizon: infinite
controls: [a, b, c]
dynamics:
  A: 0.2
  B: [-5, -10, 20]
  C: [-0.84, -3.78, 0.849]
  D: # a row for each control, a column for each Brownian motion
    - [6.85, 11.22, -1.98]
    - [-8.78, 13.24, -5.44]
    - [0.68, 14.53, -2.32]
cost:
  R: [3, 5, 4] # the diagonal
  S: [0.1, 0.4, 0.5]
  q: 10
constraints: # -0.2|x| <= u <= 0.5|x|
  lower: -0.2
  upper: 0.5
