# A queueing network with an oblique reflection: a line of three stations working off a backlog, as a fluid model.
#
# Station 1 feeds station 2, which feeds station 3, which sends a quarter of its output back to station 1 for rework.
# With P for those fractions and u for the stations' speeds, the queues obey q' = -(I - P') u. Each station runs at a
# speed that depends on its own queue and on the work still upstream:
#
#     u1 = q1 + q3/2,     u2 = q1 + 2 q2,     u3 = q1/2 + q2 + q3
#
# A station with an empty queue cannot keep that speed. Its idle capacity lambda is taken off u, and so also off the
# inflow of the next station. That makes the reflection B = I - P', and the field f = -B u.
name: queueing-network
variables: [q1, q2, q3]
f:
  - -(q1 + q3/2) + (q1/2 + q2 + q3)/4
  - (q1 + q3/2) - (q1 + 2*q2)
  - (q1 + 2*q2) - (q1/2 + q2 + q3)
reflection:
  - [1, 0, -1/4]
  - [-1, 1, 0]
  - [0, -1, 1]
search: {expect: stable}
