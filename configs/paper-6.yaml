# Souaiby, Tanwani and Henrion, IEEE Transactions on Automatic Control, 2022: Example 6.
# A field of degree 2, so solutions decay like 1/t.
name: paper-6
f:
  - -x1^2 - 2*x2^2 + x1*x2
  - -x1^2 - x2^2 + 2*x1*x2
search: {expect: stable}
