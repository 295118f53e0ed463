# yaml-language-server: $schema=../dist/problem.schema.json
# Example 2 of Wu, Gao, Lu and Li (arXiv 1806.03624): six industries. The unit of time is the month.
kind: portfolio
horizon: 12
wealth: 100
target: 130
penalty: 0.01
market:
  rate: 0.0025
  assets: [Toys, Telcm, Ships, Coal, Gold, Mines]
  drift: [0.0321, 0.0123, 0.0217, 0.0217, 0.0282, 0.0146]
  volatility:
    - [0.0845, 0.0062, 0.0166, 0.0069, 0.0087, 0.0068]
    - [0.0062, 0.0327, 0.0148, 0.0124, 0.0067, 0.0054]
    - [0.0166, 0.0148, 0.0589, 0.0271, 0.0204, 0.0088]
    - [0.0069, 0.0124, 0.0271, 0.1015, 0.0215, 0.0501]
    - [0.0087, 0.0067, 0.0204, 0.0215, 0.0609, 0.012]
    - [0.0068, 0.0054, 0.0088, 0.0501, 0.012, 0.1313]
constraints:
  longOnly: [Telcm, Ships, Coal, Mines]
