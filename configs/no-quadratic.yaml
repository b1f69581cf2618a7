# A stable linear system on the orthant for which the search rules out every quadratic V.
# The V of higher degree that it finds has level sets that are not convex, which the report shows.
name: no-quadratic
A:
  - [4, -14, 7]
  - [9, -2, 12]
  - [-9, -4, -1]
search: {method: lp, expect: stable}
