# A diode circuit: two capacitors, two ideal diodes and an amplifier.
#
# Diode 1 leads from ground to node 1, and diode 2 from node 1 to node 2, so v2 >= v1 >= 0. Their currents are the
# multipliers: each flows forwards only, and only while the diode has no voltage across it. Node 1 has a negative
# conductance -G, and an amplifier draws the current g v2 from it. Node 2 has the load R. By Kirchhoff's current law
#
#     C1 v1' = G v1 - g v2 + lambda1 - lambda2,     C2 v2' = -v2/R + lambda2
#
# Dividing by the capacitances gives A and the reflection B = C^-1 F', which is oblique unless they are equal.
# Here C1 = 1, C2 = 1/2, G = 1, g = 3/2 and R = 2. Without the diodes, v1 grows like e^t.
name: diode-ladder
variables: [v1, v2]
A:
  - [1, -3/2]
  - [0, -1]
cone:
  F:
    - [1, 0]    # diode 1: v1 >= 0
    - [-1, 1]   # diode 2: v2 >= v1
reflection:
  - [1, -1]
  - [0, 2]
search: {expect: stable}
