# Switching: two sumps that share one pump.
#
# The states are water levels. The upper sump seeps into the lower at rate 1/2, and the lower into the ground at rate
# 1/4. A valve connects the pump to either sump, at times that nobody controls, so each position is a mode. The pump's
# speed follows the total level. On an empty sump it runs dry, which is the wall of the orthant pushing back.
#
# The verdict holds for every switching signal, because one V serves both modes.
name: shared-pump
variables: [upper, lower]
modes:
  - f: ["-upper/2 - (upper + lower)", "upper/2 - lower/4"]
  - f: ["-upper/2", "upper/2 - lower/4 - (upper + lower)"]
search: {expect: stable}
