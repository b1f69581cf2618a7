# Souaiby, Tanwani and Henrion, IEEE Transactions on Automatic Control, 2022: Example 7.
# The walls never push. The printed V grows at (25/32, 7/32), but the system is stable.
name: paper-7
A:
  - [-1, 10]
  - [0, -2]
search: {expect: stable}
