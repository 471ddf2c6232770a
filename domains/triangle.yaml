description: A triangle on the base from −1 − 0.5i to 1 − 0.5i.
polygon: [[-1, -0.5], [1, -0.5], apex]
parameters: {apex: 1i}
