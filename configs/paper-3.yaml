# Souaiby, Tanwani and Henrion, IEEE Transactions on Automatic Control, 2022: Example 3.
# A rotation. It turns the state onto the x1 axis, where the wall cancels the whole field.
name: paper-3
A:
  - [0, 1]
  - [-1, 0]
search: {expect: not-attractive}
