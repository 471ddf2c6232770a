description: The upper half of a disk.
pieces:
  - {curve: radius*exp(i*t), from: 0, to: pi}
  - line: [-radius, radius]
parameters: {radius: 1}
