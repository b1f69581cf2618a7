# The benchmark's map: eight states on the orthant, with seeded random entries and two parameters.
#
#     conelyap map configs/maps/eight-states.yaml --vary=a=-6:12 --vary=b=-6:12
parameters: {a: 1, b: 1}
A:
  - [-6, a, 0, -2, -2, 2, -3, -3]
  - [b, -6, 1, -2, 0, 2, -3, 0]
  - [0, 0, -4, a, 1, -2, 0, -3]
  - [0, -2, -3, -2, b, 1, 0, 0]
  - [0, 2, 2, 2, -5, -3, -3, 0]
  - [1, 0, -3, 2, -3, -5, -2, 2]
  - [-3, 0, 2, 1, -2, 1, -6, 1]
  - [-3, 1, -3, 0, 2, -2, -2, -3]
