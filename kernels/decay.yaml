description: A density that falls off with height, w = exp(−y/h).
weight: exp(-y/h)
antiderivative: 2i*h*exp(-y/h)
parameters: {h: 1}
