description: The curve r = 1 + a·cos(kt).
curve: (1 + a*cos(k*t)) * exp(i*t)
parameters: {a: 0.15, k: 3}
