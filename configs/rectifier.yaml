# A circuit with a diode: a tank of L and C, damped through a diode and a resistor R in series.
#
# v is the capacitor's voltage and i the inductor's current. The diode's current lambda flows forwards only, and only
# while the diode has no reverse voltage. That voltage is R lambda - v, so by Kirchhoff's laws
#
#     C v' = -i - lambda,     L i' = v,     0 <= lambda  perpendicular to  -v + R lambda >= 0
#
# These are the A, B, C and D below; the resistor is the feedthrough. The tank loses energy only while v > 0, in every
# other half period. Units are SI. Try --set R=100.
name: rectifier
variables: [v, i]
parameters: {R: 1e3, L: 1e-2, C: 1e-6}
A:
  - [0, -1/C]
  - [1/L, 0]
complementarity:
  B: [[-1/C], [0]]
  C: [[-1, 0]]
  D: [[R]]
search: {expect: stable}
