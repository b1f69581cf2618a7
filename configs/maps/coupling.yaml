# Two nonnegative states that decay by themselves, and feed or inhibit each other. Exactly where a > 0, b > 0 and
# a b > 1, they grow together. Where a and b are negative the walls keep the system stable, whatever a b is.
#
#     conelyap map configs/maps/coupling.yaml --vary=a=-2:3 --vary=b=-2:3
name: Two coupled states
parameters: {a: 1/2, b: 1/2}
A: [[-1, a], [b, -1]]
