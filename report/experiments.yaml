# The settings of each experiment, which src/report/experiment/NAME.rs runs.
# Those of the paper's experiments are from its author's scripts (github.com/zavala92/cubature_aaa).
# `degrees` is first, step, last; `samples` is the paper's M, and `polynomial_degree` its L.
# `make references` recomputes each `exact` to 30 digits, with neither AAA nor Green's theorem.

disk:
  degrees: [12, 1, 12]
  samples: 800
  polynomial_degree: 10
  integrands: [exp(z), 1/(3-z), cos(2*z)]
  center: [0.5, 0.2]  # of the second disk; the first is the unit disk
  radius: 0.7

ellipse:
  semiaxes: [1, 0.6]
  degrees: [2, 2, 44]
  samples: 800
  polynomial_degree: 10
  integrands: [exp(z)]
  exact: [2.0398273258658969]
  shown_nodes: 14  # the first rule with so many is drawn
  gauss_points: 20

perturbed:
  degrees: [2, 2, 44]
  samples: 800
  polynomial_degree: 10
  integrands: [exp(z)]
  gauss_points: 24
  large: {p: 1.0e-2, exact: [2.0498256891848886]}
  small: {p: 1.0e-4, exact: [2.0399164252276068]}

starfish:
  amplitude: 0.3
  arms: 5
  degrees: [6, 6, 150]
  samples: 800
  polynomial_degree: 10
  integrands: [exp(z), 1/(1.6-z)]
  exact: [3.2935891358122226, 2.1370325370883933]
  shown_nodes: 60  # the first rule with so many is drawn
  count_below: 5.0e-15  # Table 1 has the first rule with an error this small
  area_tolerance: 1.0e-11
  check_degrees: [30, 30, 150]  # the sweep’s residuals are compared at these
  other_polynomial_degrees: [4, 16]

confluent:
  a: 0.3
  degrees: [2, 2, 20]
  samples: 800
  polynomial_degree: 10
  integrands: [exp(z), 1/(1.5-z), z^3, z^7, cos(3*z)]
  shown_degree: 10
  persistent_from: 6  # the pair should be confluent from this degree on
  late_degree: 18  # at which the two cures are compared

neumann:
  q: 0.5
  degrees: [4, 2, 24]
  samples: 800
  polynomial_degree: 10
  integrands: [exp(z), 1/(1.6-z), z^2, z^7, cos(3*z)]
  settled_from: 12  # the nodes should be right from this degree on

square:
  degrees: [20, 20, 220]
  samples: 1916  # 240 on each half edge, from 1e-12 to 1 away from the corner
  polynomial_degree: 10
  integrands: [exp(z), 1/(1.6-z)]
  exact: [3.9555908230514604, 2.4143493784727317]
  gauss_points: 120
  fitted_errors: [1.0e-13, 0.1]  # the line is fitted between these
  last_rules: 2  # Table 1 and the figure have the best of these
  corner_radius: 0.1  # a node nearer to a corner says nothing about the diagonals

potential:
  amplitude: 0.3
  arms: 5
  degrees: [6, 6, 150]
  samples: 800
  polynomial_degree: 10
  integrands: [exp(z)]
  foot: 0.55  # the last three targets lie on the normal at this t
  central:
    at: [0.2, 0.1]
    exact: [-1.6889403790961887, -0.17221082099613827]
  inside:
    at: [0.598941989605479, 0.33079708533836094]
    exact: [-1.4989713777399346, -0.48225634923941128]
  outside:
    at: [0.6333127883642693, 0.42470474313410583]
    exact: [-1.2125672447175624, -0.55384315315351518]
  close:
    at: [0.6195644688607532, 0.3871416800158079]
    exact: [-1.3320698800805587, -0.52868258001578526]
  finer_samples: [1600, 3200]  # for the closest target
  last_rules: 5  # the tables have the best of these, and the ends of their strings are measured
  shown_below: 1.0e-10  # the first rule with an error this small is drawn

cauchy:
  amplitude: 0.3
  arms: 5
  degrees: [10, 10, 150]  # the author stops at 120, short of rounding level
  samples: 1600
  polynomial_degree: 10
  integrands: [exp(z)]
  central:
    at: [0.2, 0.1]
    exact: [2.8264838761708893, 0.49619668394235117]
  outside:
    at: [0.6333127883642693, 0.42470474313410583]
    exact: [-0.44960628291498004, 2.0922297809960599]
  step: 1.0e-4  # of the central differences
  tolerance: 1.0e-10  # of the rules behind them

dual:
  semiaxes: [1, 0.6]
  degrees: [2, 1, 16]
  samples: 800
  polynomial_degree: 10
  integrands: [exp(z)]
  angles: [0.3, 1.2, 2.4]  # the transforms are compared at scale·z(angle)
  scales: [1.05, 1.1, 1.25, 1.5, 2, 3]
  node_counts: [3, 5, 7]  # the proposition is tried on the rules with so many nodes

comparison:
  goal: 1.0e-12  # the error for which nodes are counted
  most_nodes: 10000  # of a classical rule
  polynomial_degree: 10
  starfish:
    degrees: [10, 10, 210]
    samples: 800
    entire: {integrand: exp(z), margin: 0.6, degrees: [2, 2, 30], samples: 400}
    pole: {integrand: 1/(1.31-z), margin: 0.009, degrees: [20, 20, 220], samples: 1600}
  square:
    degrees: [20, 40, 500]
    samples: 1400
    entire: {integrand: exp(z), margin: 0.7, degrees: [2, 2, 30], samples: 400}
    pole: {integrand: 1/(1.05-z), margin: 0.045, degrees: [10, 10, 140], samples: 1200}

shapes:
  tolerance: 1.0e-10
  cases:
    annulus: {domain: annulus, margin: 0, integrand: exp(z)/z, closed_form: 0.75*pi}
    l:
      domain: l-shape
      margin: 0
      integrand: exp(z)
      closed_form: &over_l 4*sinh(1)*sin(1) - (e - 1)*(exp(i) - 1)/i
    l_margin: {domain: l-shape, margin: 0.3, integrand: exp(z), closed_form: *over_l}

field:
  amplitude: 0.3
  arms: 5
  density: exp(z)
  tolerance: 1.0e-12
  foot: 0.55  # the targets lie on the normal at this t
  decades: 10  # their distances run from 0.1 down to ten to minus this

lean:
  tolerance: 1.0e-10
  integrand: exp(z)
  cases:
    square: {domain: square, closed_form: 4*sinh(1)*sin(1)}
    l: {domain: l-shape, closed_form: 4*sinh(1)*sin(1) - (e - 1)*(exp(i) - 1)/i}

weights:
  amplitude: 0.3
  arms: 5
  tolerance: 1.0e-10
  integrand: exp(z)
  weights:
    smooth: exp(-x^2-3*y^2)*cos(2*x)
    radial: 1/abs(z-0.2-0.1i)

shared:
  amplitude: 0.3
  arms: 5
  tolerance: 1.0e-10
  integrand: exp(z)
  line: [-0.6, 0.9]
  sizes: [1, 2, 5, 10, 20, 50]

positive:
  degree: 20
  tolerance: 1.0e-10  # of the lean rule
  entire: exp(z)
  smooth: exp(-x^2-y^2)
  domains:
    starfish: {domain: starfish, pole: 1/(z-1.4)}
    square: {domain: square, pole: 1/(z-1.1)}
    annulus: {domain: annulus, pole: 1/(z-1.1)}

mother:
  amplitude: 0.3
  arms: 5
  degrees: [30, 5, 170]  # of the paper’s method
  samples: 800
  tolerances: {first: 1.0e-3, last: 1.0e-13, count: 41}  # of the lean one

medial:
  degrees: [40, 10, 150]  # of the paper’s method
  samples_per_side: 479  # 240 on each half
  tolerances: {first: 1.0e-4, last: 1.0e-13, count: 37}  # of the lean one
  polygons:
    square: [[-1, -1], [1, -1], [1, 1], [-1, 1]]
    triangle: [[0, 0], [4, 0], [1, 2]]
    pentagon: [[0, 0], [3, 0], [4, 1.5], [2, 3], [-0.5, 1.5]]

tripod:
  tolerances: {first: 1.0e-7, last: 1.0e-11, count: 13}
  triangles:  # the first is drawn
    - [[0, 0], [3, 0], [-1, 1.5]]
    - [[0, 0], [4, 0], [0.7, 1.2]]
    - [[0, 0], [4, 0], [1, 2]]
  shown_radius: 0.4

gallery:
  tolerance: 1.0e-8  # relative to the size of the boundary data
