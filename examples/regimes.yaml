# yaml-language-server: $schema=../dist/problem.schema.json
# A system that switches between calm and storm, and whose jumps can throw the state across zero.
kind: lq
horizon: 2
x0: 1
controls: [push, brake]
dynamics: { A: 0.1, B: [1, -0.6], C: [0.2, 0.1], D: [[0.4, 0.1], [-0.1, 0.3]] }
cost: { R: [3, 5], q: 1, qT: 2 }
constraints: { lower: -0.6, upper: 0.9 }
regime: calm # where it starts
regimes:
  calm:
    switchTo: { storm: 0.5 } # a rate
  storm:
    dynamics: { A: 0.6 } # the other keys are as above
    jumps: [{ rate: 0.8, E: -1.6, F: [0.5, 0.2] }] # x jumps by E·x + F'u
    switchTo: { calm: 2 }
