# The settings of each experiment, which src/experiment/NAME.rs runs.
# Those of the paper's experiments are from its author's scripts (github.com/zavala92/cubature_aaa).
# `degrees` is first, step, last. Each `exact` was computed in 30-digit arithmetic, without AAA.

disk:
  domain: disk
  shifted: disk:radius=0.7,center=0.5+0.2i
  degrees: [12, 1, 12]
  samples: 800
  integrands: [exp(z), 1/(3-z), cos(2*z)]

ellipse:
  domain: ellipse:a=1,b=0.6
  semiaxes: [1, 0.6]
  degrees: [2, 2, 44]
  samples: 800
  integrands: [exp(z)]
  exact: 2.0398273258658969
  shown_nodes: 14
  gauss_points: 20

perturbed:
  domain: perturbed-ellipse
  semiaxes: [1, 0.6]
  degrees: [2, 2, 44]
  samples: 800
  integrands: [exp(z)]
  gauss_points: 24
  cases:
    large: {p: 1.0e-2, exact: 2.0498256891848886}
    small: {p: 1.0e-4, exact: 2.0399164252276068}

starfish:
  domain: starfish
  degrees: [6, 6, 150]
  samples: 800
  integrands: [exp(z), 1/(1.6-z)]
  exact: [3.2935891358122226, 2.1370325370883933]
  shown_nodes: 60
  count_below: 1.0e-14
  area_tolerance: 1.0e-11
  check_degrees: [30, 30, 150]
  other_polynomial_degrees: [4, 16]

confluent:
  domain: limacon:a=0.3
  a: 0.3
  degrees: [2, 2, 20]
  samples: 800
  integrands: [exp(z), 1/(1.5-z), z^3, z^7, cos(3*z)]
  shown_degree: 10
  late_degree: 18

neumann:
  domain: neumann-oval:q=0.5
  q: 0.5
  degrees: [4, 2, 24]
  samples: 800
  integrands: [exp(z), 1/(1.6-z), z^2, z^7, cos(3*z)]

square:
  domain: square
  degrees: [20, 20, 220]
  samples: 1916
  integrands: [exp(z), 1/(1.6-z)]
  exact: [3.9555908230514604, 2.4143493784727317]
  gauss_points: 120
  fitted_errors: [1.0e-13, 0.1]

potential:
  domain: starfish
  degrees: [6, 6, 150]
  samples: 800
  integrands: [exp(z)]
  targets:
    - {name: central, at: &central [0.2, 0.1], exact: [-1.6889403790961887, -0.17221082099613827]}
    - {name: inside, distance: 0.05, at: [0.598941989605479, 0.33079708533836094], exact: [-1.4989713777399346, -0.48225634923941128]}
    - {name: outside, distance: 0.05, at: &outside [0.6333127883642693, 0.42470474313410583], exact: [-1.2125672447175624, -0.55384315315351518]}
    - {name: close, distance: 0.01, at: [0.6195644688607532, 0.3871416800158079], exact: [-1.3320698800805587, -0.52868258001578526]}
  finer_samples: [1600, 3200]
  shown_below: 1.0e-10
  curve: (1 + 0.3*cos(5*t)) * exp(i*t)
  foot: &foot 0.55

cauchy:
  domain: starfish
  degrees: [10, 10, 120]
  samples: 1600
  integrands: [exp(z)]
  targets:
    - {name: central, at: *central, exact: [2.8264838761708893, 0.49619668394235117]}
    - {name: outside, at: *outside, exact: [-0.44960628291498004, 2.0922297809960599]}
  step: 1.0e-4
  tolerance: 1.0e-10

dual:
  domain: ellipse:a=1,b=0.6
  semiaxes: [1, 0.6]
  degrees: [2, 1, 16]
  samples: 800
  integrands: [exp(z)]
  angles: [0.3, 1.2, 2.4]
  scales: [1.05, 1.1, 1.25, 1.5, 2, 3]
  node_counts: [3, 5, 7]

comparison:
  goal: 1.0e-12
  most_nodes: 10000
  cases:
    - domain: starfish
      degrees: [10, 10, 210]
      samples: 800
      integrands: [exp(z), 1/(1.31-z)]
      margins:
        - {width: 0.6, degrees: [2, 2, 30], samples: 400}
        - {width: 0.009, degrees: [20, 20, 220], samples: 1600}
    - domain: square
      degrees: [20, 40, 420]
      samples: 1100
      integrands: [exp(z), 1/(1.05-z)]
      margins:
        - {width: 0.7, degrees: [2, 2, 30], samples: 400}
        - {width: 0.045, degrees: [10, 10, 140], samples: 1200}

shapes:
  tolerance: 1.0e-10
  cases:
    annulus: {domain: annulus, margin: 0, integrand: exp(z)/z, exact: 0.75*pi}
    l: {domain: l-shape, margin: 0, integrand: exp(z), exact: &l 4*sinh(1)*sin(1) - (e - 1)*(exp(i) - 1)/i}
    l_margin: {domain: l-shape, margin: 0.3, integrand: exp(z), exact: *l}

field:
  domain: starfish
  density: exp(z)
  tolerance: 1.0e-12
  foot: *foot
  decades: 10
  half_width: 1.8

gallery:
  tolerance: 1.0e-8
