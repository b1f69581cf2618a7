# Souaiby, Tanwani and Henrion, IEEE Transactions on Automatic Control, 2022: Example 8, with A[2][2] = -1.
# With this sign the printed V is valid. It is copositive but not positive definite.
name: paper-8-sign-flipped
A:
  - [-1, -3, -2]
  - [-5, -1, -1]
  - [3, -10, -2]
search: {expect: stable}
