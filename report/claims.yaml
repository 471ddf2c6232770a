# Every number that the report is held to. `make test` asserts each under its id, which names an
# experiment and one of its values. `paper` is the paper's figure, and `tables` where it stands there.
# `holds` is `exactly`, or one of at_most, at_least, between, within_factor and within_percent.
# The bands around the paper's figures cover 20 runs of an independent NumPy implementation, with the
# samples perturbed in their last bit.

reasons:
  - &rounding Rounding decides an error this small.
  - &sweep Rounding decides which degree of a sweep is best, and the blend depends on the phases of an SVD.
  - &structure The count is that of the exact identity.
  - &reference Two independent values in double precision, each good to a few units of rounding.
  - &stall The level at which the error stalls changes severalfold with the last bit of the samples.
  - &fast The fast method must meet the bound that the paper’s method meets.
  - &geometry Small beside the domain, with room for the scatter between runs.
  - &classical A classical rule; the band allows for the step between the sizes that are tried.
  - &budget The budget that the project sets itself.
  - &tolerance The tolerance that was asked for.

claims:
  # The construction
  - id: starfish.error_over_indicator
    what: Starfish, largest error over its indicator
    holds: {at_most: 1}
    why: Theorem 2.1, with the sampled residual in the place of the supremum.
  - id: starfish.validation_ratio
    what: Starfish, largest validation over fit residual
    holds: {at_most: 1.5}
    why: Well below the factor of 3 at which the sampling is refined.
  - id: starfish.polynomial_effect
    what: Starfish, largest factor by which the polynomial degree moves the residual
    holds: {at_most: 3}
    why: Less than a few more degrees of AAA gain.
  - id: dual.identity
    what: Dual error identity, largest mismatch
    holds: {at_most: 1.0e-14}
    why: *reference
  - id: dual.spare_zeros
    what: Proposition 2.2, fewest exterior zeros beyond the n needed
    holds: {at_least: 0}
    why: The proposition’s hypothesis.
  - id: dual.proposition
    what: Proposition 2.2, largest |I(q) − Iₙ(f)|
    holds: {at_most: 1.0e-13}
    why: Rounding, magnified by the solve with a Cauchy matrix.

  # Classical examples
  - id: disk.error
    what: Disk, error
    paper: 3.6e-15
    tables: [1]
    holds: {at_most: 1.0e-14}
    why: *rounding
  - id: disk.nodes
    what: Disk, nodes
    paper: 1
    tables: [1]
    holds: exactly
    why: *structure
  - id: ellipse.error
    what: Ellipse, error at the last degree
    paper: 8.0e-16
    tables: [1]
    holds: {at_most: 1.0e-14}
    why: *rounding
  - id: ellipse.nodes
    what: Ellipse, nodes at the last degree
    paper: 38
    tables: [1]
    holds: {within_percent: 25}
    why: Past convergence, rounding places the extra poles.
  - id: ellipse.focal_identity
    what: Ellipse, focal-segment identity
    holds: {at_most: 5.0e-15}
    why: *reference
  - id: ellipse.off_segment
    what: Ellipse, farthest node from the focal segment
    holds: {at_most: 0.05}
    why: *geometry
  - id: ellipse.reference
    what: Ellipse, reference against 30 digits
    holds: {at_most: 1.0e-15}
    why: *reference
  - id: perturbed.large_paper_error
    what: Larger perturbation, best error
    holds: {at_most: 5.0e-15}
    why: *rounding
  - id: perturbed.large_floor
    what: Larger perturbation, Gauss’s floor over p
    holds: {between: [0.1, 1]}
    why: The paper says of order one.
  - id: perturbed.large_reference
    what: Larger perturbation, reference against 30 digits
    holds: {at_most: 1.0e-15}
    why: *reference
  - id: perturbed.small_paper_error
    what: Smaller perturbation, best error
    holds: {at_most: 5.0e-15}
    why: *rounding
  - id: perturbed.small_floor
    what: Smaller perturbation, Gauss’s floor over p
    holds: {between: [0.1, 1]}
    why: The paper says of order one.
  - id: perturbed.small_reference
    what: Smaller perturbation, reference against 30 digits
    holds: {at_most: 1.0e-15}
    why: *reference
  - id: starfish.error
    what: Starfish, best error
    paper: 4.1e-16
    tables: [1]
    holds: {at_most: 5.0e-15}
    why: *rounding
  - id: starfish.nodes
    what: Starfish, nodes on first reaching rounding level
    paper: 55
    tables: [1]
    holds: {within_percent: 15}
    why: *sweep
  - id: starfish.area_check
    what: Starfish, boundary reference against 2-D integration
    holds: {at_most: 1.0e-11}
    why: *tolerance
  - id: starfish.two_resolutions
    what: Starfish, reference at two resolutions
    holds: {at_most: 1.0e-15}
    why: *reference
  - id: starfish.reference
    what: Starfish, references against 30 digits
    holds: {at_most: 1.0e-15}
    why: *reference

  # Quadrature domains
  - id: confluent.identity
    what: Limaçon, exact identity
    holds: {at_most: 5.0e-15}
    why: *reference
  - id: confluent.error
    what: Confluent pair, error
    paper: 8.6e-11
    tables: [1]
    holds: {within_factor: 10}
    why: *stall
  - id: confluent.nodes
    what: Confluent pair, nodes
    paper: 2
    tables: [1]
    holds: exactly
    why: *structure
  - id: confluent.distance
    what: Confluent pair, distance apart
    paper: 1.4e-5
    holds: {within_factor: 3}
    why: A double root splits by the square root of the error, which rounding affects.
  - id: confluent.moments
    what: Confluent pair, moments against the identity
    holds: {at_most: 1.0e-9}
    why: Ten times the error that the paper has for the pair.
  - id: confluent.refitted_weights
    what: Double pole, weights against the identity
    holds: {at_most: 1.0e-13}
    why: *budget
  - id: confluent.refitted_error
    what: Double pole, error
    holds: {at_most: 5.0e-15}
    why: *rounding
  - id: neumann.identity
    what: Neumann’s oval, exact identity
    holds: {at_most: 5.0e-15}
    why: *reference
  - id: neumann.error
    what: Neumann’s oval, best error
    paper: 8.8e-15
    tables: [1]
    holds: {at_most: 5.0e-14}
    why: *rounding
  - id: neumann.nodes
    what: Neumann’s oval, most nodes at any degree
    paper: 2
    tables: [1]
    holds: exactly
    why: *structure
  - id: neumann.fewest_nodes
    what: Neumann’s oval, fewest nodes at any degree
    paper: 2
    holds: exactly
    why: *structure
  - id: neumann.node_error
    what: Neumann’s oval, nodes against the exact ones
    holds: {at_most: 1.0e-12}
    why: A simple pole moves by about as much as the data.

  # Corners
  - id: square.error
    what: Square, best error
    paper: 1.6e-11
    tables: [1]
    holds: {within_factor: 10}
    why: *stall
  - id: square.nodes
    what: Square, nodes
    paper: 159
    tables: [1]
    holds: {within_percent: 15}
    why: *sweep
  - id: square.slope
    what: Square, slope of ln(error) against √n
    paper: -1.9
    holds: {within_percent: 25}
    why: The line goes through a few scattered points.
  - id: square.closed_form
    what: Square, tensor Gauss against the closed form
    holds: {at_most: 5.0e-15}
    why: *reference
  - id: square.reference
    what: Square, references against 30 digits
    holds: {at_most: 5.0e-15}
    why: *reference
  - id: square.diagonal_median
    what: Square, median distance of nodes from the diagonals
    holds: {at_most: 0.01}
    why: *geometry

  # Potentials
  - id: potential.central_error
    what: Potential, central target, best error
    paper: 2.2e-16
    tables: [2]
    holds: {at_most: 5.0e-15}
    why: *rounding
  - id: potential.central_nodes
    what: Potential, central target, nodes
    paper: 67
    tables: [2]
    holds: {within_percent: 20}
    why: *sweep
  - id: potential.inside_error
    what: Potential, target just inside, best error
    paper: 6.5e-16
    tables: [2]
    holds: {at_most: 5.0e-15}
    why: *rounding
  - id: potential.inside_nodes
    what: Potential, target just inside, nodes
    paper: 64
    tables: [2]
    holds: {within_percent: 20}
    why: *sweep
  - id: potential.outside_error
    what: Potential, target just outside, best error
    paper: 8.5e-16
    tables: [2]
    holds: {at_most: 5.0e-15}
    why: *rounding
  - id: potential.outside_nodes
    what: Potential, target just outside, nodes
    paper: 61
    tables: [2]
    holds: {within_percent: 20}
    why: *sweep
  - id: potential.close_error
    what: Potential, closest target, best error
    paper: 6.2e-10
    tables: [2, 3]
    holds: {within_factor: 10}
    why: *stall
  - id: potential.close_nodes
    what: Potential, closest target, nodes
    paper: 68
    tables: [2, 3]
    holds: {within_percent: 35}
    why: On a plateau, any degree may be the best.
  - id: potential.m1600_error
    what: Closest target, twice the samples, best error
    paper: 3.0e-14
    tables: [3]
    holds: {within_factor: 10}
    why: *stall
  - id: potential.m1600_nodes
    what: Closest target, twice the samples, nodes
    paper: 68
    tables: [3]
    holds: {within_percent: 20}
    why: *sweep
  - id: potential.m3200_error
    what: Closest target, four times the samples, best error
    paper: 2.2e-16
    tables: [3]
    holds: {at_most: 5.0e-15}
    why: *rounding
  - id: potential.m3200_nodes
    what: Closest target, four times the samples, nodes
    paper: 63
    tables: [3]
    holds: {within_percent: 20}
    why: *sweep
  - id: potential.reference
    what: Potential, references against 30 digits
    holds: {at_most: 5.0e-15}
    why: *reference
  - id: potential.node_at_target
    what: Nearest node to the inner target
    holds: {at_most: 0.025}
    why: Half the target’s distance from the boundary.
  - id: potential.node_at_image
    what: Nearest node to the image of the outer target
    holds: {at_most: 0.025}
    why: Half the target’s distance from the boundary.
  - id: cauchy.central_paper_error
    what: Cauchy kernel, central target, best error
    holds: {at_most: 5.0e-13}
    why: The sweep ends before rounding level, where the error scatters a hundredfold with the last bit.
  - id: cauchy.central_reference
    what: Cauchy kernel, central target, reference against 30 digits
    holds: {at_most: 5.0e-15}
    why: *reference
  - id: cauchy.central_gradient
    what: C = −2 ∂Φ/∂z₀, central target
    holds: {at_most: 1.0e-6}
    why: The difference quotient errs by its step squared times third derivatives.
  - id: cauchy.outside_paper_error
    what: Cauchy kernel, outside target, best error
    holds: {at_most: 5.0e-13}
    why: The sweep ends before rounding level, where the error scatters a hundredfold with the last bit.
  - id: cauchy.outside_reference
    what: Cauchy kernel, outside target, reference against 30 digits
    holds: {at_most: 5.0e-15}
    why: *reference
  - id: cauchy.outside_gradient
    what: C = −2 ∂Φ/∂z₀, outside target
    holds: {at_most: 1.0e-6}
    why: The difference quotient errs by its step squared times third derivatives.

  # Beyond the paper
  - id: disk.fast_error
    what: Fast method, disk, best error
    holds: {at_most: 1.0e-14}
    why: *fast
  - id: ellipse.fast_error
    what: Fast method, ellipse, best error
    holds: {at_most: 1.0e-14}
    why: *fast
  - id: perturbed.large_fast_error
    what: Fast method, larger perturbation, best error
    holds: {at_most: 5.0e-15}
    why: *fast
  - id: perturbed.small_fast_error
    what: Fast method, smaller perturbation, best error
    holds: {at_most: 5.0e-15}
    why: *fast
  - id: starfish.fast_error
    what: Fast method, starfish, best error
    holds: {at_most: 5.0e-15}
    why: *fast
  - id: confluent.fast_error
    what: Fast method, confluent pair, best error
    holds: {at_most: 8.6e-10}
    why: *fast
  - id: neumann.fast_error
    what: Fast method, Neumann’s oval, best error
    holds: {at_most: 5.0e-14}
    why: *fast
  - id: square.fast_error
    what: Fast method, square, best error
    holds: {at_most: 1.6e-10}
    why: *fast
  - id: potential.central_fast_error
    what: Fast method, potential, central target, best error
    holds: {at_most: 5.0e-15}
    why: *fast
  - id: potential.inside_fast_error
    what: Fast method, potential, target just inside, best error
    holds: {at_most: 5.0e-15}
    why: *fast
  - id: potential.outside_fast_error
    what: Fast method, potential, target just outside, best error
    holds: {at_most: 5.0e-15}
    why: *fast
  - id: potential.close_fast_error
    what: Fast method, potential, closest target, best error
    holds: {at_most: 6.2e-9}
    why: *fast
  - id: cauchy.central_fast_error
    what: Fast method, Cauchy kernel, central target, best error
    holds: {at_most: 5.0e-13}
    why: *fast
  - id: cauchy.outside_fast_error
    what: Fast method, Cauchy kernel, outside target, best error
    holds: {at_most: 5.0e-13}
    why: *fast
  - id: comparison.starfish_entire_boundary
    what: Starfish, entire integrand, trapezoidal points
    holds: {between: [50, 60]}
    why: *classical
  - id: comparison.starfish_pole_boundary
    what: Starfish, nearby pole, trapezoidal points
    holds: {between: [3500, 4000]}
    why: *classical
  - id: comparison.starfish_entire_margin
    what: Starfish, entire integrand, nodes of a margin rule
    holds: {at_most: 26}
    why: *budget
  - id: comparison.starfish_pole_rule
    what: Starfish, nearby pole, nodes of the paper’s rule
    holds: {at_most: 100}
    why: *budget
  - id: comparison.square_entire_margin
    what: Square, entire integrand, nodes of a margin rule
    holds: {at_most: 26}
    why: *budget
  - id: comparison.square_entire_boundary
    what: Square, entire integrand, Gauss points on the boundary
    holds: {between: [20, 32]}
    why: *classical
  - id: shapes.annulus_nodes
    what: Annulus, nodes
    holds: {at_most: 100}
    why: *budget
  - id: shapes.annulus_error
    what: Annulus, error against the closed form
    holds: {at_most: 1.0e-10}
    why: *tolerance
  - id: shapes.l_nodes
    what: L-shape, nodes
    holds: {at_most: 430}
    why: *budget
  - id: shapes.l_error
    what: L-shape, error against the closed form
    holds: {at_most: 1.0e-10}
    why: *tolerance
  - id: shapes.l_margin_nodes
    what: L-shape with a margin, nodes
    holds: {at_most: 45}
    why: *budget
  - id: shapes.l_margin_error
    what: L-shape with a margin, error against the closed form
    holds: {at_most: 1.0e-10}
    why: *tolerance
  - id: field.inside_error
    what: Field, largest error inside
    holds: {at_most: 1.0e-11}
    why: *budget
  - id: field.outside_error
    what: Field, largest error outside
    holds: {at_most: 1.0e-11}
    why: *budget
  - id: gallery.built_in_failures
    what: Built-in pairs that fail in the pipeline
    holds: {at_most: 0}
    why: Each must converge, with its error within its indicator.
