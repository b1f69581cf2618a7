# A contact problem: a servo presses a tool against an elastic surface.
#
# The surface lies at position 0, and the servo is a spring k and a damper d that aim at `target`, behind it. The surface
# pushes back by a force lambda, which dents it by lambda / stiffness. The gap that remains is  -position + lambda /
# stiffness,  and either the gap or the force is zero:
#
#     mass speed' = k (target - position) - d speed - lambda
#
# conelyap finds the equilibrium, where the contact pushes with the force 4. The verdict is global, so it covers the
# trajectories that bounce off many times before they settle.
name: soft-contact
variables: [position, speed]
parameters: {mass: 1, k: 5, d: 2, stiffness: 20, target: 1}
A:
  - [0, 1]
  - [-k/mass, -d/mass]
b: [0, k*target/mass]
complementarity:
  B: [[0], [-1/mass]]
  C: [[-1, 0]]
  D: [[1/stiffness]]
search: {expect: stable}
