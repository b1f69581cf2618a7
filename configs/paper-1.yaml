# Souaiby, Tanwani and Henrion, IEEE Transactions on Automatic Control, 2022: Examples 1 and 5.
# A has the eigenvalue sqrt(2) - 1 > 0, but its eigenvector lies outside the orthant, and the walls make the origin stable.
name: paper-1
A:
  - [-1, -2]
  - [-1, -1]
search: {expect: stable}
