# A saturated controller: an inverted pendulum near upright, held by a motor of limited torque.
#
# For small angles, and in units that make the pendulum's own rate 1, angle'' = angle + u. The controller asks for
# u = -kp angle - kd speed, and the motor gives at most `torque` either way. sat clips to [-1, 1], so
#
#     u = torque sat((-kp angle - kd speed) / torque)
#
# Without the limit the loop would be globally stable. With it, the motor cannot lift the pendulum from beyond
# angle + speed = torque, so the verdict is local. --enlarge=-4:4 looks for a larger region.
name: saturated-controller
variables: [angle, speed]
parameters: {kp: 4, kd: 3, torque: 2}
f:
  - speed
  - angle + torque*sat((-kp*angle - kd*speed)/torque)
cone: free
search: {expect: stable}
