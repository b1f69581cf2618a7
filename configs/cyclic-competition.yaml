# A spiral: three strains that compete in a cycle, like rock, paper and scissors.
#
# Each strain grows at rate 2, feeds the next at rate 2, and is killed by that one's toxin at rate 5. The toxin acts
# however few victims are left, so the orthant keeps the populations from going negative.
#
# The only ray is the equal mixture, and it decays at rate 2 + 2 - 5. Every other start spirals away from it, out to the
# walls, and grows as the strains take turns. With no growing ray, the proof is an instability function.
name: cyclic-competition
variables: [rock, paper, scissors]
A:
  - [2, -5, 2]
  - [2, 2, -5]
  - [-5, 2, 2]
search: {expect: unstable}
