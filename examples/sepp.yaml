# yaml-language-server: $schema=../dist/problem.schema.json
# Sepp's two regimes: a crash leads from growth to stress, and a rebound leads back.
# Each pair of jumps has the published mean and variance, on which alone the answer depends.
kind: portfolio
horizon: 10
timeUnit: year
wealth: 100
target: 149.18247
market:
  rate: 0.02
  assets: [Equity]
  regimes:
    growth:
      drift: [0.045] # the whole expected return, jumps included
      volatility: [[0.15]]
      jumps:
        - { rate: 0.05, returns: [-0.0563508327], next: stress }
        - { rate: 0.05, returns: [-0.4436491673], next: stress }
    stress:
      drift: [0]
      volatility: [[0.225]]
      jumps:
        - { rate: 0.5, returns: [0.3244740668], next: growth }
        - { rate: 0.5, returns: [-0.0244740668], next: growth }
