# The plant y'' + 2 y' + y = u under the controller u = -kp y - ki z, where z' = y. By Routh's test it is stable exactly
# where 0 < ki < 2 (1 + kp).
#
#     conelyap map configs/maps/pi-control.yaml --vary=kp=0:4 --vary=ki=-1:10
name: PI control of a second-order plant
parameters: {kp: 1, ki: 1}
variables: [z, y, v]
f: [y, v, -ki*z - (1 + kp)*y - 2*v]
cone: free
