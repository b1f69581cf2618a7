# A traffic network: Braess's four roads and a shortcut, with drivers who move to cheaper routes from day to day.
#
# The states are the flows on the three routes, which are nonnegative and sum to the demand. Two narrow roads take
# 10 times their flow to drive, two wide ones 50 plus their flow, and the shortcut 10 plus its flow.
#
#     north:  narrow 1, then wide 1       south:  wide 2, then narrow 2       cross:  narrow 1, shortcut, narrow 2
#
# f is minus each route's time. Projecting it on the constraints moves flow from slow routes to quick ones, and the
# equilibrium is Wardrop's: no route in use is slower than another. conelyap finds it. At this demand it is (0, 0, 3), a
# vertex where two walls push, and with --set demand=6 it is (2, 2, 2).
name: traffic-network
variables: [north, south, cross]
parameters: {demand: 3}
f:
  - -(10*(north + cross) + 50 + north)
  - -(50 + south + 10*(south + cross))
  - -(10*(north + cross) + 10 + cross + 10*(south + cross))
constraints: [north >= 0, south >= 0, cross >= 0, north + south + cross = demand]
search: {expect: stable}
