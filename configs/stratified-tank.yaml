# A general cone: a hot-water tank with three equal layers.
#
# The states are temperatures above the room's. Warm water rises, so top >= middle >= bottom >= 0: a layer that would
# become warmer than the one above mixes with it. Mixing equal masses keeps their mean, which is exactly the Euclidean
# projection on that cone, so no reflection has to be given.
#
# Neighbouring layers exchange heat at rate 1. The top, with the lid, loses heat at rate 2 and the others at rate 1/2.
# A recovery coil heats the bottom in proportion to the top's temperature, with gain 2.
name: stratified-tank
variables: [top, middle, bottom]
f:
  - (middle - top) - 2*top
  - (top - middle) + (bottom - middle) - middle/2
  - (middle - bottom) - bottom/2 + 2*top
cone:
  F:
    - [1, -1, 0]   # top >= middle
    - [0, 1, -1]   # middle >= bottom
    - [0, 0, 1]    # bottom >= 0
search: {expect: stable}
