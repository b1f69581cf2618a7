# A field of mixed degree: two species that survive only together.
#
# Alone, plants and insects die out at rates 1 and 1/2. Pollination helps both in proportion to their meetings, which
# gives the terms of degree 2. The insects' larvae eat plants at a rate that does not depend on how many are left, so
# the wall plants = 0 is what keeps that population from going negative.
#
# Large populations grow without bound, so extinction is only locally stable. The result has `scope: local` and a
# level: every start with V <= level is proved to die out.
name: mutualists
variables: [plants, insects]
f:
  - -plants - insects/2 + plants*insects
  - -insects/2 + plants*insects/2
search: {expect: stable}
