# Souaiby, Tanwani and Henrion, IEEE Transactions on Automatic Control, 2022: Example 2.
# A is Hurwitz, yet the wall x1 = 0 holds the state on the x2 axis, where x2' = x2.
name: paper-2
A:
  - [-1.5, -1]
  - [2, 1]
search: {expect: unstable}
