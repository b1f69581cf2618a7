# Souaiby, Tanwani and Henrion, IEEE Transactions on Automatic Control, 2022: Example 8, as printed.
# On the x2 axis two walls hold at once and x2' = x2. Conditions on the facets alone miss this edge.
name: paper-8-as-printed
A:
  - [-1, -3, -2]
  - [-5, 1, -1]
  - [3, -10, -2]
search: {expect: unstable}
