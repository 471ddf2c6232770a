description: An ellipse with a round hole off its centre.
loops:
  - curve: 1.3*cos(t) + i*sin(t)
  - curve: center + radius*exp(i*t)
parameters: {center: -0.5, radius: 0.3}
