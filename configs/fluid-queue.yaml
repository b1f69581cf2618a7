# A fluid queue: a line of three stations, of which the last sends a share of its output back to the first for rework.
#
# Work arrives at station 1 at a constant rate, and station k can serve at the rate mu_k. With P for the shares that
# are passed on, busy stations give the constant drift  f = arrivals - (I - P') mu.  A station with an empty queue
# cannot keep that speed. Its idle capacity lambda is taken off its output, and so off the next station's inflow, which
# makes the reflection I - P'.
#
# Each station sees the load arrivals / (1 - rework) = 4/3, which is below its rate, so all queues drain in finite time.
# Station 2 is overloaded with --set arrivals=1.2 --expect unstable.
name: fluid-queue
variables: [q1, q2, q3]
parameters: {arrivals: 1, mu1: 2, mu2: 1.5, mu3: 2.5, rework: 1/4}
f:
  - arrivals + rework*mu3 - mu1
  - mu1 - mu2
  - mu2 - mu3
reflection:
  - [1, 0, -rework]
  - [-1, 1, 0]
  - [0, -1, 1]
search: {expect: stable}
