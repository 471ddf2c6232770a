description: An oval with a bay on its left.
curve: exp(i*t) + bay*exp(2i*t) - 0.15*exp(-i*t)
parameters: {bay: 0.3}
