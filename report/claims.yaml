# Every number that the report prints. A template reaches a computed value only through its claim,
# and `make test` asserts each claim under its id, which names an experiment and one of its values.
#
# paper   the paper's figure, if it gives one
# tables  the report's tables in which the number stands
# holds   `exactly`, or one of at_most, at_least, between, within, within_factor and within_percent
# round   up, down or nearest, if the way that follows from `holds` does not suit
#
# Every band covers the spread that `make scatter` prints; docs/report.md says how to set one.

groups:
  dual: The dual reading
  disk: Disk
  ellipse: Ellipse
  perturbed: Perturbed ellipses
  starfish: Starfish
  confluent: Limaçon
  neumann: Neumann’s oval
  square: Square
  potential: Logarithmic potential
  cauchy: Cauchy kernel
  comparison: Margin rules and classical rules
  shapes: Holes and re-entrant corners
  field: One fit for every target
  lean: Lean rules
  weights: Kernels without a known antiderivative
  shared: One set of nodes for a family of weights
  positive: Positive rules
  mother: The starfish’s mother body
  medial: The medial axes of polygons
  tripod: The tripods of triangles
  gallery: Gallery

reasons:
  - &rounding Rounding decides an error this small.
  - &sweep Rounding decides which degree of a sweep is best, and the blend depends on the phases of an SVD.
  - &structure The count is that of the exact identity.
  - &reference Two independent values in double precision, each good to a few units of rounding.
  - &stall The level at which the error stalls changes severalfold with the last bit of the samples.
  - &fast The bound of the paper’s method, or a tighter one where the scatter allows it.
  - &geometry Small beside the domain, with room for the scatter between runs.
  - &classical A classical rule; the band allows for the step between the sizes that are tried.
  - &budget The budget that the project sets itself.
  - &spread The range over the disturbed runs, with room to spare.
  - &drawn The first rule of the sweep with as many as the settings ask for.
  - &theorem Theorem 2.1 allows 1, if the sampled residual is the supremum; the bound is from the scatter.
  - &gauss Its Gauss rules do far better than the tolerance that they are given.
  - &moments Ten times the error that the paper has for the pair.
  - &cure Far above rounding level, at whatever height the last bit leaves it.
  - &simple A simple pole and its residue move by about as much as the data.
  - &image Four digits, which are recomputed with the references.
  - &swap The other target’s rules fall outside this band, so the two cannot be exchanged.
  - &control The control, with the rules exchanged. It must miss the band of the right ones.
  - &far_below A smooth integrand does far better than the tolerance; the bound is from the scatter.
  - &proved The range over the disturbed runs, with room on both sides. A proof that left something out would fall below it.
  - &turned The range over the disturbed runs, and over slightly other shapes and tolerances, with room to spare.
  - &separating A Gauss rule has 1. A stray node, or one at a junction, may fail.
  - &positive The density is proved to be positive.

claims:
  # The dual reading
  - id: dual.spare_zeros
    what: Proposition 2.2, fewest exterior zeros beyond the n needed
    holds: {at_least: 0}
    why: The proposition’s hypothesis.
  - id: dual.proposition
    what: Proposition 2.2, largest |I(q) − Iₙ(f)|
    holds: {at_most: 1.0e-13}
    why: Rounding, magnified by the solve with a Cauchy matrix.
  - id: dual.points
    what: Points ξ at which rₙ is compared with H
    holds: {between: [18, 18]}
    why: Each of the three angles with each of the six scales.
  - id: dual.largest_error
    what: Largest π|rₙ − H|
    holds: {between: [3.0e-10, 1.0e-8]}
    why: Other nodes or weights miss it by orders of magnitude; the band is from the scatter.
  - id: dual.error_over_indicator
    what: Largest π|rₙ − H| over the indicator for 1/(z − ξ)
    holds: {at_most: 0.1}
    why: *theorem
  - id: dual.closed_form
    what: Closed form of H against its definition
    holds: {at_most: 5.0e-15}
    why: *reference

  # Disk
  - id: disk.error
    what: Error, the worse of both disks
    paper: 3.6e-15
    tables: [1]
    holds: {at_most: 1.0e-14}
    why: *rounding
  - id: disk.nodes
    what: Nodes that carry the rule, the more of both disks
    paper: 1
    tables: [1]
    holds: exactly
    why: *structure
  - id: disk.mean_value
    what: Unit disk, sum of the weights against πR², and their centre of mass against the centre
    holds: {at_most: 2.0e-14}
    why: *rounding
  - id: disk.shifted_mean_value
    what: Second disk, sum of the weights against πR², and their centre of mass against the centre
    holds: {at_most: 2.0e-14}
    why: *rounding
  - id: disk.paper_error
    what: Unit disk, paper’s method, least error
    tables: [4]
    holds: {at_most: 1.0e-14}
    why: *rounding
  - id: disk.paper_nodes
    what: Unit disk, paper’s method, nodes on nearing it
    tables: [4]
    holds: {between: [1, 1]}
    why: *structure
  - id: disk.fast_error
    what: Unit disk, fast method, least error
    tables: [4]
    holds: {at_most: 1.0e-14}
    why: *fast
  - id: disk.fast_nodes
    what: Unit disk, fast method, nodes on nearing it
    tables: [4]
    holds: {between: [1, 1]}
    why: *structure
  - id: disk.proof_indicator
    what: Indicator’s constant for the rule of Table 1
    tables: [8]
    holds: {at_most: 1.0e-12}
    why: *spread
  - id: disk.proof_bound
    what: Proved bound for the same rule
    tables: [8]
    holds: {between: [1.0e-14, 3.0e-13]}
    round: up
    why: *proved

  # Ellipse
  - id: ellipse.error
    what: Error at the last degree
    paper: 8.0e-16
    tables: [1]
    holds: {at_most: 1.0e-14}
    why: *rounding
  - id: ellipse.nodes
    what: Nodes at the last degree
    paper: 38
    tables: [1]
    holds: {within_percent: 25}
    why: Past convergence, rounding places the extra poles.
  - id: ellipse.off_segment
    what: Farthest node from the focal segment
    holds: {at_most: 0.05}
    why: *geometry
  - id: ellipse.gauss_nodes
    what: Gauss–Gegenbauer points on reaching rounding level
    holds: {between: [6, 8]}
    why: *classical
  - id: ellipse.shown_nodes
    what: Nodes of the rule that is drawn
    holds: {between: [14, 16]}
    why: *drawn
  - id: ellipse.short_of_foci
    what: Farthest that a focus is from its nearest node
    holds: {at_most: 0.05}
    why: *geometry
  - id: ellipse.focal_identity
    what: Focal-segment identity
    holds: {at_most: 5.0e-15}
    why: *reference
  - id: ellipse.reference
    what: Reference against 30 digits
    holds: {at_most: 1.0e-15}
    why: *reference
  - id: ellipse.paper_error
    what: Paper’s method, least error
    tables: [4]
    holds: {at_most: 1.0e-14}
    why: *rounding
  - id: ellipse.paper_nodes
    what: Paper’s method, nodes on nearing it
    tables: [4]
    holds: {between: [11, 15]}
    why: *spread
  - id: ellipse.fast_error
    what: Fast method, least error
    tables: [4]
    holds: {at_most: 1.0e-14}
    why: *fast
  - id: ellipse.fast_nodes
    what: Fast method, nodes on nearing it
    tables: [4]
    holds: {between: [12, 25]}
    why: *spread
  - id: ellipse.proof_indicator
    what: Indicator’s constant for the rule of Table 1
    tables: [8]
    holds: {at_most: 1.5e-13}
    why: *spread
  - id: ellipse.proof_bound
    what: Proved bound for the same rule
    tables: [8]
    holds: {between: [1.0e-14, 3.0e-13]}
    round: up
    why: *proved

  # Perturbed ellipses
  - id: perturbed.large_floor
    what: Larger perturbation, Gauss’s floor over p
    holds: {between: [0.1, 1]}
    why: The paper says of order one.
  - id: perturbed.small_floor
    what: Smaller perturbation, Gauss’s floor over p
    holds: {between: [0.1, 1]}
    why: The paper says of order one.
  - id: perturbed.large_reference
    what: Larger perturbation, reference against 30 digits
    holds: {at_most: 1.0e-15}
    why: *reference
  - id: perturbed.small_reference
    what: Smaller perturbation, reference against 30 digits
    holds: {at_most: 1.0e-15}
    why: *reference
  - id: perturbed.large_paper_error
    what: Larger perturbation, paper’s method, least error
    tables: [4]
    holds: {at_most: 5.0e-15}
    why: *rounding
  - id: perturbed.large_paper_nodes
    what: Larger perturbation, paper’s method, nodes on nearing it
    tables: [4]
    holds: {between: [11, 18]}
    why: *spread
  - id: perturbed.large_fast_error
    what: Larger perturbation, fast method, least error
    tables: [4]
    holds: {at_most: 5.0e-15}
    why: *fast
  - id: perturbed.large_fast_nodes
    what: Larger perturbation, fast method, nodes on nearing it
    tables: [4]
    holds: {between: [15, 25]}
    why: *spread
  - id: perturbed.small_paper_error
    what: Smaller perturbation, paper’s method, least error
    tables: [4]
    holds: {at_most: 5.0e-15}
    why: *rounding
  - id: perturbed.small_paper_nodes
    what: Smaller perturbation, paper’s method, nodes on nearing it
    tables: [4]
    holds: {between: [11, 17]}
    why: *spread
  - id: perturbed.small_fast_error
    what: Smaller perturbation, fast method, least error
    tables: [4]
    holds: {at_most: 5.0e-15}
    why: *fast
  - id: perturbed.small_fast_nodes
    what: Smaller perturbation, fast method, nodes on nearing it
    tables: [4]
    holds: {between: [16, 26]}
    why: *spread

  # Starfish
  - id: starfish.error
    what: Error of the rule that is counted
    paper: 4.1e-16
    tables: [1]
    holds: {at_most: 5.0e-15}
    why: Some rule of the sweep must get this far; the first that does is counted.
  - id: starfish.nodes
    what: Nodes of that same rule
    paper: 55
    tables: [1]
    holds: {within_percent: 15}
    why: *sweep
  - id: starfish.error_over_indicator
    what: Largest error over its indicator
    holds: {at_most: 0.5}
    why: *theorem
  - id: starfish.validation_ratio
    what: Median of the validation residual over the fit’s
    holds: {between: [0.9, 1.5]}
    why: A finer grid should find about the same largest residual.
  - id: starfish.polynomial_effect
    what: Median factor by which the polynomial degree moves the residual
    holds: {at_most: 2}
    why: Less than a few more degrees of AAA gain.
  - id: starfish.best_error
    what: Least error of the sweep for the entire integrand
    paper: 4.1e-16
    holds: {at_most: 5.0e-15}
    why: *rounding
  - id: starfish.shown_nodes
    what: Nodes of the rule that is drawn
    holds: {between: [60, 66]}
    why: *drawn
  - id: starfish.arm_angle
    what: Median angle of a node from its arm’s axis, in degrees
    holds: {at_most: 3}
    why: Nodes that were spread evenly would have 18.
  - id: starfish.fewest_in_arm
    what: Fewest nodes in an arm
    holds: {between: [9, 13]}
    why: About a fifth of the nodes.
  - id: starfish.last_residual
    what: Validation residual at the last degree
    holds: {between: [5.0e-12, 2.0e-9]}
    why: *spread
  - id: starfish.lambda
    what: Λ at the last degree
    holds: {between: [0.999, 1.5]}
    why: The weights add up to the area, and cancel little.
  - id: starfish.area_check
    what: Boundary reference against 2-D integration
    holds: {at_most: 1.0e-14}
    why: *gauss
  - id: starfish.two_resolutions
    what: Reference at two resolutions
    holds: {at_most: 1.0e-15}
    why: *reference
  - id: starfish.reference
    what: References against 30 digits
    holds: {at_most: 1.0e-15}
    why: *reference
  - id: starfish.paper_error
    what: Paper’s method, least error
    tables: [4]
    holds: {at_most: 5.0e-15}
    why: *rounding
  - id: starfish.paper_nodes
    what: Paper’s method, nodes on nearing it
    tables: [4]
    holds: {between: [45, 73]}
    why: *spread
  - id: starfish.fast_error
    what: Fast method, least error
    tables: [4]
    holds: {at_most: 5.0e-15}
    why: *fast
  - id: starfish.fast_nodes
    what: Fast method, nodes on nearing it
    tables: [4]
    holds: {between: [48, 72]}
    why: *spread
  - id: starfish.proof_indicator
    what: Indicator’s constant for the rule of Table 1
    tables: [8]
    holds: {at_most: 2.0e-6}
    why: *spread
  - id: starfish.proof_bound
    what: Proved bound for the same rule
    tables: [8]
    holds: {between: [3.0e-11, 1.5e-7]}
    round: up
    why: *proved

  # Limaçon
  - id: confluent.error
    what: Confluent pair, error
    paper: 8.6e-11
    tables: [1]
    holds: {within_factor: 10}
    why: *stall
  - id: confluent.nodes
    what: Confluent pair, nodes of the whole rule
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
    why: *moments
  - id: confluent.refitted_weights
    what: Double pole, weights against the identity
    holds: {at_most: 5.0e-14}
    why: *rounding
  - id: confluent.refitted_error
    what: Double pole, error
    holds: {at_most: 5.0e-15}
    why: *rounding
  - id: confluent.lambda
    what: Confluent pair, Λ
    holds: {between: [34000, 70000]}
    why: It is inversely proportional to the distance; the band is from the scatter.
  - id: confluent.separation
    what: Confluent pair, its width over the domain’s
    holds: {between: [2.5e-6, 1.1e-5]}
    why: *spread
  - id: confluent.cancellation
    what: Confluent pair, its net weight over its gross weight
    holds: {between: [1.1e-5, 5.0e-5]}
    why: *spread
  - id: confluent.moment0
    what: Confluent pair, zeroth moment
    paper: 3.7070793312359562
    holds: {within: 1.0e-9}
    why: *moments
  - id: confluent.moment1
    what: Confluent pair, first moment
    paper: 0.9424777960769379
    holds: {within: 1.0e-9}
    why: *moments
  - id: confluent.first_distance
    what: Distance of the two heaviest nodes at the first degree
    holds: {between: [0.8, 1.05]}
    why: Against the paper, which has a confluent pair there.
  - id: confluent.lapses
    what: Later degrees at which the two heaviest nodes are no confluent cluster
    holds: {at_most: 0}
    why: The paper says that the pair persists.
  - id: confluent.widest_distance
    what: Largest distance of the pair at those degrees
    holds: {at_most: 2.0e-3}
    why: *spread
  - id: confluent.late_error
    what: Error at a late degree, with the raw weights
    holds: {between: [1.0e-11, 2.0e-7]}
    why: *cure
  - id: confluent.late_moment_error
    what: Error at that degree, through the moments
    holds: {between: [1.0e-11, 2.0e-7]}
    why: *cure
  - id: confluent.identity
    what: Exact identity
    holds: {at_most: 5.0e-15}
    why: *reference
  - id: confluent.paper_error
    what: Paper’s method, least error
    tables: [4]
    holds: {at_most: 8.6e-10}
    why: *stall
  - id: confluent.paper_nodes
    what: Paper’s method, nodes on nearing it
    tables: [4]
    holds: {between: [2, 2]}
    why: *structure
  - id: confluent.fast_error
    what: Fast method, least error
    tables: [4]
    holds: {at_most: 8.6e-10}
    why: *fast
  - id: confluent.fast_nodes
    what: Fast method, nodes on nearing it
    tables: [4]
    holds: {between: [2, 2]}
    why: *structure
  - id: confluent.proof_indicator
    what: Indicator’s constant for the rule of Table 1
    tables: [8]
    holds: {at_most: 5.0e-8}
    why: *spread
  - id: confluent.proof_bound
    what: Proved bound for the same rule
    tables: [8]
    holds: {between: [1.0e-9, 7.5e-9]}
    round: up
    why: *proved

  # Neumann’s oval
  - id: neumann.error
    what: Best error
    paper: 8.8e-15
    tables: [1]
    holds: {at_most: 5.0e-14}
    why: *rounding
  - id: neumann.nodes
    what: Most nodes at any degree
    paper: 2
    tables: [1]
    holds: exactly
    why: *structure
  - id: neumann.fewest_nodes
    what: Fewest nodes at any degree
    paper: 2
    holds: exactly
    why: *structure
  - id: neumann.node_error
    what: Best rule, nodes against the exact ones
    holds: {at_most: 5.0e-14}
    why: *simple
  - id: neumann.node
    what: Right node of the best rule
    paper: 0.5333333333333333
    holds: {within: 1.0e-13}
    why: *simple
  - id: neumann.weight
    what: Its weight over π
    paper: 0.6044444444444445
    holds: {within: 1.0e-13}
    why: *simple
  - id: neumann.weight_error
    what: Best rule, weights over π against the exact one
    holds: {at_most: 5.0e-14}
    why: *simple
  - id: neumann.first_node_error
    what: Nodes against the exact ones at the first degree
    holds: {between: [0.003, 0.01]}
    why: Against the paper, which has them right at every degree.
  - id: neumann.settled_node_error
    what: Nodes against the exact ones, the worst of the later degrees
    holds: {at_most: 3.0e-8}
    why: *spread
  - id: neumann.identity
    what: Exact identity
    holds: {at_most: 5.0e-15}
    why: *reference
  - id: neumann.paper_error
    what: Paper’s method, least error
    tables: [4]
    holds: {at_most: 5.0e-14}
    why: *rounding
  - id: neumann.paper_nodes
    what: Paper’s method, nodes on nearing it
    tables: [4]
    holds: {between: [2, 2]}
    why: *structure
  - id: neumann.fast_error
    what: Fast method, least error
    tables: [4]
    holds: {at_most: 5.0e-14}
    why: *fast
  - id: neumann.fast_nodes
    what: Fast method, nodes on nearing it
    tables: [4]
    holds: {between: [2, 2]}
    why: *structure
  - id: neumann.proof_indicator
    what: Indicator’s constant for the rule of Table 1
    tables: [8]
    holds: {at_most: 5.0e-11}
    why: *spread
  - id: neumann.proof_bound
    what: Proved bound for the same rule
    tables: [8]
    holds: {between: [5.0e-14, 2.0e-12]}
    round: up
    why: *proved

  # Square
  - id: square.error
    what: Error, the best of the last rules
    paper: 1.6e-11
    tables: [1]
    holds: {within_factor: 10}
    why: *stall
  - id: square.nodes
    what: Nodes of that rule
    paper: 159
    tables: [1]
    holds: {within_percent: 15}
    why: *sweep
  - id: square.slope
    what: Slope of ln(error) against √n
    paper: -1.9
    holds: {within_percent: 25}
    why: The line goes through a few scattered points.
  - id: square.diagonal_angle
    what: Median angle of a node from the diagonal, seen from its corner, in degrees
    holds: {at_most: 12}
    why: Nodes that came from all sides would have 22.
  - id: square.exterior_angle
    what: The same for the exterior poles and the diagonal’s continuation
    holds: {at_most: 40}
    why: Poles that came from all sides would have 67.
  - id: square.corner_median
    what: Median distance of a node from its corner
    holds: {between: [0.001, 0.02]}
    why: Nodes that were spread evenly along the diagonals would have 0.7.
  - id: square.inner_median
    what: Median distance from a diagonal, of the nodes that are not near a corner
    holds: {at_most: 0.05}
    why: Nodes that were spread evenly would have 0.2.
  - id: square.closed_form
    what: Tensor Gauss against the closed form
    holds: {at_most: 5.0e-15}
    why: *reference
  - id: square.reference
    what: References against 30 digits
    holds: {at_most: 5.0e-15}
    why: *reference
  - id: square.paper_error
    what: Paper’s method, least error
    tables: [4]
    holds: {at_most: 1.6e-10}
    why: *stall
  - id: square.paper_nodes
    what: Paper’s method, nodes on nearing it
    tables: [4]
    holds: {between: [87, 183]}
    why: *spread
  - id: square.fast_error
    what: Fast method, least error
    tables: [4]
    holds: {at_most: 1.6e-10}
    why: *fast
  - id: square.fast_nodes
    what: Fast method, nodes on nearing it
    tables: [4]
    holds: {between: [99, 170]}
    why: *spread
  - id: square.proof_indicator
    what: Indicator’s constant for the rule of Table 1
    tables: [8]
    holds: {at_most: 5.0e-5}
    why: *spread
  - id: square.proof_bound
    what: Proved bound for the same rule
    tables: [8]
    holds: {between: [2.0e-9, 1.0e-6]}
    round: up
    why: *proved

  # Logarithmic potential
  - id: potential.central_error
    what: Central target, error
    paper: 2.2e-16
    tables: [2]
    holds: {at_most: 5.0e-15}
    why: *rounding
  - id: potential.central_nodes
    what: Central target, nodes
    paper: 67
    tables: [2]
    holds: {within_percent: 20}
    why: *sweep
  - id: potential.inside_error
    what: Target just inside, error
    paper: 6.5e-16
    tables: [2]
    holds: {at_most: 5.0e-15}
    why: *rounding
  - id: potential.inside_nodes
    what: Target just inside, nodes
    paper: 64
    tables: [2]
    holds: {within_percent: 20}
    why: *sweep
  - id: potential.outside_error
    what: Target just outside, error
    paper: 8.5e-16
    tables: [2]
    holds: {at_most: 5.0e-15}
    why: *rounding
  - id: potential.outside_nodes
    what: Target just outside, nodes
    paper: 61
    tables: [2]
    holds: {within_percent: 20}
    why: *sweep
  - id: potential.close_error
    what: Closest target, error
    paper: 6.2e-10
    tables: [2, 3]
    holds: {within_factor: 10}
    why: *stall
  - id: potential.close_nodes
    what: Closest target, nodes
    paper: 68
    tables: [2, 3]
    holds: {within_percent: 35}
    why: On a plateau, any degree may be the best.
  - id: potential.m1600_error
    what: Closest target, twice the samples, error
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
    what: Closest target, four times the samples, error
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
  - id: potential.node_at_target
    what: How far the inner target’s string of nodes stops short of it
    holds: {between: [0, 0.009]}
    why: *swap
  - id: potential.node_at_image
    what: How far the outer target’s string stops short of the image
    holds: {between: [0, 0.02]}
    why: *swap
  - id: potential.inside_distance
    what: Target just inside, distance from the boundary
    paper: 0.05
    holds: {within: 1.0e-12}
    why: The target must be where the paper has it.
  - id: potential.outside_distance
    what: Target just outside, distance from the boundary
    paper: 0.05
    holds: {within: 1.0e-12}
    why: The target must be where the paper has it.
  - id: potential.close_distance
    what: Closest target, distance from the boundary
    paper: 0.01
    holds: {within: 1.0e-12}
    why: The target must be where the paper has it.
  - id: potential.image_x
    what: Candidate image point, real part
    holds: {between: [0.60155, 0.60165]}
    why: *image
  - id: potential.image_y
    what: Candidate image point, imaginary part
    holds: {between: [0.31685, 0.31695]}
    why: *image
  - id: potential.swapped_at_target
    what: How far the outer target’s string stops short of the inner target
    holds: {between: [0.015, 0.04]}
    why: *control
  - id: potential.swapped_at_image
    what: How far the inner target’s string stops short of the image
    holds: {between: [-0.015, -0.005]}
    why: *control
  - id: potential.reference
    what: References against 30 digits
    holds: {at_most: 5.0e-15}
    why: *reference
  - id: potential.central_paper_error
    what: Central target, paper’s method, least error
    tables: [4]
    holds: {at_most: 5.0e-15}
    why: *rounding
  - id: potential.central_paper_nodes
    what: Central target, paper’s method, nodes on nearing it
    tables: [4]
    holds: {between: [43, 68]}
    why: *spread
  - id: potential.central_fast_error
    what: Central target, fast method, least error
    tables: [4]
    holds: {at_most: 5.0e-15}
    why: *fast
  - id: potential.central_fast_nodes
    what: Central target, fast method, nodes on nearing it
    tables: [4]
    holds: {between: [48, 72]}
    why: *spread
  - id: potential.inside_paper_error
    what: Target just inside, paper’s method, least error
    tables: [4]
    holds: {at_most: 5.0e-15}
    why: *rounding
  - id: potential.inside_paper_nodes
    what: Target just inside, paper’s method, nodes on nearing it
    tables: [4]
    holds: {between: [44, 69]}
    why: *spread
  - id: potential.inside_fast_error
    what: Target just inside, fast method, least error
    tables: [4]
    holds: {at_most: 5.0e-15}
    why: *fast
  - id: potential.inside_fast_nodes
    what: Target just inside, fast method, nodes on nearing it
    tables: [4]
    holds: {between: [47, 65]}
    why: *spread
  - id: potential.outside_paper_error
    what: Target just outside, paper’s method, least error
    tables: [4]
    holds: {at_most: 5.0e-15}
    why: *rounding
  - id: potential.outside_paper_nodes
    what: Target just outside, paper’s method, nodes on nearing it
    tables: [4]
    holds: {between: [44, 73]}
    why: *spread
  - id: potential.outside_fast_error
    what: Target just outside, fast method, least error
    tables: [4]
    holds: {at_most: 5.0e-15}
    why: *fast
  - id: potential.outside_fast_nodes
    what: Target just outside, fast method, nodes on nearing it
    tables: [4]
    holds: {between: [48, 66]}
    why: *spread
  - id: potential.close_paper_error
    what: Closest target, paper’s method, least error
    tables: [4]
    holds: {at_most: 6.2e-9}
    why: *stall
  - id: potential.close_paper_nodes
    what: Closest target, paper’s method, nodes on nearing it
    tables: [4]
    holds: {between: [26, 51]}
    why: *spread
  - id: potential.close_fast_error
    what: Closest target, fast method, least error
    tables: [4]
    holds: {at_most: 1.0e-11}
    why: *fast
  - id: potential.close_fast_nodes
    what: Closest target, fast method, nodes on nearing it
    tables: [4]
    holds: {between: [49, 67]}
    why: *spread

  # Cauchy kernel
  - id: cauchy.central_gradient
    what: C = −2 ∂Φ/∂z₀, central target
    holds: {at_most: 5.0e-8}
    why: The difference quotient errs by its step squared times third derivatives.
  - id: cauchy.outside_gradient
    what: C = −2 ∂Φ/∂z₀, outside target
    holds: {at_most: 5.0e-8}
    why: The difference quotient errs by its step squared times third derivatives.
  - id: cauchy.central_reference
    what: Central target, reference against 30 digits
    holds: {at_most: 5.0e-15}
    why: *reference
  - id: cauchy.outside_reference
    what: Outside target, reference against 30 digits
    holds: {at_most: 5.0e-15}
    why: *reference
  - id: cauchy.central_paper_error
    what: Central target, paper’s method, least error
    tables: [4]
    holds: {at_most: 2.0e-14}
    why: *rounding
  - id: cauchy.central_paper_nodes
    what: Central target, paper’s method, nodes on nearing it
    tables: [4]
    holds: {between: [42, 68]}
    why: *spread
  - id: cauchy.central_fast_error
    what: Central target, fast method, least error
    tables: [4]
    holds: {at_most: 2.0e-14}
    why: *fast
  - id: cauchy.central_fast_nodes
    what: Central target, fast method, nodes on nearing it
    tables: [4]
    holds: {between: [45, 63]}
    why: *spread
  - id: cauchy.outside_paper_error
    what: Outside target, paper’s method, least error
    tables: [4]
    holds: {at_most: 2.0e-14}
    why: *rounding
  - id: cauchy.outside_paper_nodes
    what: Outside target, paper’s method, nodes on nearing it
    tables: [4]
    holds: {between: [45, 73]}
    why: *spread
  - id: cauchy.outside_fast_error
    what: Outside target, fast method, least error
    tables: [4]
    holds: {at_most: 2.0e-14}
    why: *fast
  - id: cauchy.outside_fast_nodes
    what: Outside target, fast method, nodes on nearing it
    tables: [4]
    holds: {between: [49, 67]}
    why: *spread

  # Margin rules and classical rules
  - id: comparison.starfish_entire_rule
    what: Starfish, entire integrand, nodes of the paper’s rule
    tables: [5]
    holds: {between: [39, 58]}
    why: *spread
  - id: comparison.starfish_entire_margin
    what: Starfish, entire integrand, nodes of a margin rule
    tables: [5]
    holds: {between: [17, 23]}
    why: *spread
  - id: comparison.starfish_entire_boundary
    what: Starfish, entire integrand, trapezoidal points
    tables: [5]
    holds: {between: [54, 60]}
    why: *classical
  - id: comparison.starfish_entire_panels
    what: Starfish, entire integrand, points of Gauss panels
    tables: [5]
    holds: {between: [91, 101]}
    why: *classical
  - id: comparison.starfish_entire_product
    what: Starfish, entire integrand, points of product Gauss
    tables: [5]
    holds: {between: [372, 412]}
    why: *classical
  - id: comparison.starfish_entire_classical
    what: Starfish, entire integrand, points of the best classical rule
    tables: [5]
    holds: {between: [54, 60]}
    why: *classical
  - id: comparison.starfish_pole_rule
    what: Starfish, nearby pole, nodes of the paper’s rule
    tables: [5]
    holds: {between: [56, 80]}
    why: *spread
  - id: comparison.starfish_pole_margin
    what: Starfish, nearby pole, nodes of a margin rule
    tables: [5]
    holds: {between: [68, 92]}
    why: *spread
  - id: comparison.starfish_pole_boundary
    what: Starfish, nearby pole, trapezoidal points
    tables: [5]
    holds: {between: [3547, 3921]}
    why: *classical
  - id: comparison.starfish_pole_panels
    what: Starfish, nearby pole, points of Gauss panels
    tables: [5]
    holds: {between: [239, 265]}
    why: *classical
  - id: comparison.starfish_pole_product_error
    what: Starfish, nearby pole, least error of product Gauss
    tables: [5]
    holds: {between: [5.0e-4, 3.0e-3]}
    why: It does not reach the goal with the nodes that it is allowed.
  - id: comparison.starfish_pole_classical
    what: Starfish, nearby pole, points of the best classical rule
    tables: [5]
    holds: {between: [239, 265]}
    why: *classical
  - id: comparison.square_entire_rule
    what: Square, entire integrand, nodes of the paper’s rule
    tables: [5]
    holds: {between: [163, 256]}
    why: *spread
  - id: comparison.square_entire_margin
    what: Square, entire integrand, nodes of a margin rule
    tables: [5]
    holds: {between: [15, 23]}
    why: *spread
  - id: comparison.square_entire_boundary
    what: Square, entire integrand, Gauss points on the edges
    tables: [5]
    holds: {between: [26, 30]}
    why: *classical
  - id: comparison.square_entire_panels
    what: Square, entire integrand, points of Gauss panels
    tables: [5]
    holds: {between: [26, 30]}
    why: *classical
  - id: comparison.square_entire_product
    what: Square, entire integrand, points of product Gauss
    tables: [5]
    holds: {between: [46, 52]}
    why: *classical
  - id: comparison.square_entire_classical
    what: Square, entire integrand, points of the best classical rule
    tables: [5]
    holds: {between: [26, 30]}
    why: *classical
  - id: comparison.square_pole_rule
    what: Square, nearby pole, nodes of the paper’s rule
    tables: [5]
    holds: {between: [239, 394]}
    why: *spread
  - id: comparison.square_pole_margin
    what: Square, nearby pole, nodes of a margin rule
    tables: [5]
    holds: {between: [58, 80]}
    why: *spread
  - id: comparison.square_pole_boundary
    what: Square, nearby pole, Gauss points on the edges
    tables: [5]
    holds: {between: [1064, 1176]}
    why: *classical
  - id: comparison.square_pole_panels
    what: Square, nearby pole, points of Gauss panels
    tables: [5]
    holds: {between: [142, 158]}
    why: *classical
  - id: comparison.square_pole_product_error
    what: Square, nearby pole, least error of product Gauss
    tables: [5]
    holds: {between: [1.0e-7, 2.0e-6]}
    why: It does not reach the goal with the nodes that it is allowed.
  - id: comparison.square_pole_classical
    what: Square, nearby pole, points of the best classical rule
    tables: [5]
    holds: {between: [142, 158]}
    why: *classical

  # Holes and re-entrant corners
  - id: shapes.annulus_nodes
    what: Annulus, nodes
    holds: {between: [60, 100]}
    why: *budget
  - id: shapes.annulus_error
    what: Annulus, error against the closed form
    holds: {at_most: 1.0e-14}
    why: *far_below
  - id: shapes.l_nodes
    what: L-shape, nodes
    holds: {between: [300, 430]}
    why: *budget
  - id: shapes.l_error
    what: L-shape, error against the closed form
    holds: {at_most: 3.0e-13}
    why: *far_below
  - id: shapes.l_margin_nodes
    what: L-shape with a margin, nodes
    holds: {between: [28, 45]}
    why: *budget
  - id: shapes.l_margin_error
    what: L-shape with a margin, error against the closed form
    holds: {at_most: 1.0e-13}
    why: *far_below
  - id: shapes.l_lambda
    what: L-shape, Λ
    holds: {between: [0.999, 1.3]}
    why: The weights add up to the area, and cancel little.

  # One fit for every target
  - id: field.inside_error
    what: Largest error inside
    holds: {at_most: 1.0e-12}
    why: The tolerance that was asked for.
  - id: field.outside_error
    what: Largest error outside
    holds: {at_most: 5.0e-13}
    why: *spread
  - id: field.nodes
    what: Inner poles of the fits
    holds: {between: [283, 397]}
    why: *spread
  - id: field.closest
    what: Least distance that was tried
    holds: {between: [9.0e-11, 1.1e-10]}
    why: The errors are claimed down to here.

  # Lean rules
  - id: lean.square_full_nodes
    what: Square, nodes of the paper’s rule
    tables: [6]
    holds: {between: [240, 340]}
    why: *spread
  - id: lean.square_full_degree
    what: Square, degree of the paper’s rule
    tables: [6]
    holds: {between: [320, 460]}
    why: *spread
  - id: lean.square_full_error
    what: Square, error of the paper’s rule
    tables: [6]
    holds: {at_most: 3.0e-12}
    why: *far_below
  - id: lean.square_lean_nodes
    what: Square, nodes of the lean rule
    tables: [6]
    holds: {between: [125, 165]}
    why: *spread
  - id: lean.square_lean_degree
    what: Square, degree of the lean rule
    tables: [6]
    holds: {between: [125, 170]}
    why: *spread
  - id: lean.square_lean_error
    what: Square, error of the lean rule
    tables: [6]
    holds: {at_most: 1.0e-11}
    why: *far_below
  - id: lean.l_full_nodes
    what: L-shape, nodes of the paper’s rule
    tables: [6]
    holds: {between: [300, 445]}
    why: *spread
  - id: lean.l_full_degree
    what: L-shape, degree of the paper’s rule
    tables: [6]
    holds: {between: [460, 670]}
    why: *spread
  - id: lean.l_full_error
    what: L-shape, error of the paper’s rule
    tables: [6]
    holds: {at_most: 3.0e-13}
    why: *far_below
  - id: lean.l_lean_nodes
    what: L-shape, nodes of the lean rule
    tables: [6]
    holds: {between: [165, 215]}
    why: *spread
  - id: lean.l_lean_degree
    what: L-shape, degree of the lean rule
    tables: [6]
    holds: {between: [165, 230]}
    why: *spread
  - id: lean.l_lean_error
    what: L-shape, error of the lean rule
    tables: [6]
    holds: {at_most: 1.0e-11}
    why: *far_below

  # Kernels without a known antiderivative
  - id: weights.smooth_nodes
    what: Smooth weight, nodes
    holds: {between: [47, 63]}
    why: *spread
  - id: weights.smooth_error
    what: Smooth weight, difference from quadrature over the area
    holds: {at_most: 1.4e-13}
    why: *far_below
  - id: weights.radial_nodes
    what: Radial weight, nodes
    holds: {between: [50, 68]}
    why: *spread
  - id: weights.radial_error
    what: Radial weight, difference from quadrature over the area
    holds: {at_most: 5.0e-12}
    why: *far_below

  # Shared nodes
  - id: shared.fewest_nodes
    what: The smallest family, nodes
    holds: {between: [48, 70]}
    why: *spread
  - id: shared.most_nodes
    what: The largest family, shared nodes
    holds: {between: [66, 90]}
    why: *spread
  - id: shared.separate_nodes
    what: The largest family, nodes of separate rules
    holds: {between: [2500, 3400]}
    why: *spread
  - id: shared.error
    what: The largest family, largest error
    holds: {at_most: 7.0e-14}
    why: *far_below

  # Positive rules
  - id: positive.starfish_nodes
    what: Starfish, nodes of the positive rule
    tables: [7]
    holds: {at_most: 90}
    why: *budget
  - id: positive.starfish_entire_error
    what: Starfish, positive rule, error for the entire integrand
    tables: [7]
    holds: {at_most: 2.0e-14}
    why: Rounding decides which nodes are removed, so other processors give other rules of the same degree.
  - id: positive.starfish_smooth_error
    what: Starfish, positive rule, error for the smooth integrand
    tables: [7]
    holds: {at_most: 3.0e-12}
    why: Rounding decides which nodes are removed, so other processors give other rules of the same degree.
  - id: positive.starfish_pole_error
    what: Starfish, positive rule, error for the near pole
    tables: [7]
    holds: {at_most: 1.0e-2}
    why: *spread
  - id: positive.starfish_lean_nodes
    what: Starfish, nodes of the lean rule
    tables: [7]
    holds: {between: [50, 70]}
    why: *spread
  - id: positive.starfish_lean_pole_error
    what: Starfish, lean rule, error for the near pole
    tables: [7]
    holds: {at_most: 3.0e-12}
    why: *spread
  - id: positive.square_nodes
    what: Square, nodes of the positive rule
    tables: [7]
    holds: {at_most: 90}
    why: *budget
  - id: positive.square_entire_error
    what: Square, positive rule, error for the entire integrand
    tables: [7]
    holds: {at_most: 2.0e-14}
    why: Rounding decides which nodes are removed, so other processors give other rules of the same degree.
  - id: positive.square_smooth_error
    what: Square, positive rule, error for the smooth integrand
    tables: [7]
    holds: {at_most: 5.0e-11}
    why: Rounding decides which nodes are removed, so other processors give other rules of the same degree.
  - id: positive.square_pole_error
    what: Square, positive rule, error for the near pole
    tables: [7]
    holds: {at_most: 8.0e-2}
    why: *spread
  - id: positive.square_lean_nodes
    what: Square, nodes of the lean rule
    tables: [7]
    holds: {between: [125, 170]}
    why: *spread
  - id: positive.square_lean_pole_error
    what: Square, lean rule, error for the near pole
    tables: [7]
    holds: {at_most: 3.0e-12}
    why: *spread
  - id: positive.annulus_nodes
    what: Annulus, nodes of the positive rule
    tables: [7]
    holds: {at_most: 90}
    why: *budget
  - id: positive.annulus_entire_error
    what: Annulus, positive rule, error for the entire integrand
    tables: [7]
    holds: {at_most: 2.0e-14}
    why: Rounding decides which nodes are removed, so other processors give other rules of the same degree.
  - id: positive.annulus_smooth_error
    what: Annulus, positive rule, error for the smooth integrand
    tables: [7]
    holds: {at_most: 2.0e-14}
    why: Rounding decides which nodes are removed, so other processors give other rules of the same degree.
  - id: positive.annulus_pole_error
    what: Annulus, positive rule, error for the near pole
    tables: [7]
    holds: {at_most: 6.0e-2}
    why: *spread
  - id: positive.annulus_lean_nodes
    what: Annulus, nodes of the lean rule
    tables: [7]
    holds: {between: [63, 86]}
    why: *spread
  - id: positive.annulus_lean_pole_error
    what: Annulus, lean rule, error for the near pole
    tables: [7]
    holds: {at_most: 3.0e-12}
    why: *spread

  # The starfish’s mother body
  - id: mother.branch_point
    what: Branch point on the positive axis
    holds: {between: [1.1938184346, 1.1938184347]}
    why: It is the image of the root of a quadratic equation, which no fit enters.
  - id: mother.mass_error
    what: Mass of the mother body against the area
    holds: {at_most: 5.0e-15}
    why: *reference
  - id: mother.moment_error
    what: Its moments against those of the starfish
    holds: {at_most: 5.0e-15}
    why: *reference
  - id: mother.negative_masses
    what: Points at which its density is negative
    holds: {between: [0, 0]}
    why: *positive
  - id: mother.paper_small_nodes
    what: Paper’s method, nodes of the small rules
    tables: [9]
    holds: {between: [21, 32]}
    why: *spread
  - id: mother.paper_large_nodes
    what: Paper’s method, nodes of the large rules
    tables: [9]
    holds: {between: [56, 79]}
    why: *spread
  - id: mother.paper_small_distance
    what: Paper’s method, mean distance of the small rules’ nodes from the mother body
    tables: [9]
    holds: {between: [0.01, 0.09]}
    why: *spread
  - id: mother.paper_large_distance
    what: Paper’s method, mean distance of the large rules’ nodes from the mother body
    tables: [9]
    holds: {between: [0.003, 0.03]}
    why: *spread
  - id: mother.paper_small_shortfall
    what: Paper’s method, how far the small rules stop short of a tip
    tables: [9]
    holds: {between: [0.02, 0.07]}
    why: *spread
  - id: mother.paper_large_shortfall
    what: Paper’s method, how far the large rules stop short of a tip
    tables: [9]
    holds: {between: [0.003, 0.009]}
    why: *spread
  - id: mother.paper_large_excess
    what: Paper’s method, Λ − 1 of the large rules
    tables: [9]
    holds: {at_most: 0.02}
    why: *spread
  - id: mother.paper_separating
    what: Paper’s method, share of the weight whose nodes separate the mass
    tables: [9]
    holds: {at_least: 0.95}
    why: *separating
  - id: mother.paper_distance_ratio
    what: Paper’s method, distance of the large rules over that of the small
    holds: {between: [0.1, 0.8]}
    why: *spread
  - id: mother.paper_shortfall_power
    what: Paper’s method, power of n with which the outermost node nears the branch point
    holds: {between: [-2.1, -1.6]}
    why: A Gauss rule has −2 in the limit of many nodes.
  - id: mother.lean_small_nodes
    what: Lean method, nodes of the small rules
    tables: [9]
    holds: {between: [22, 32]}
    why: *spread
  - id: mother.lean_large_nodes
    what: Lean method, nodes of the large rules
    tables: [9]
    holds: {between: [60, 82]}
    why: *spread
  - id: mother.lean_small_distance
    what: Lean method, mean distance of the small rules’ nodes from the mother body
    tables: [9]
    holds: {between: [0.008, 0.04]}
    why: *turned
  - id: mother.lean_large_distance
    what: Lean method, mean distance of the large rules’ nodes from the mother body
    tables: [9]
    holds: {between: [0.004, 0.02]}
    why: *turned
  - id: mother.lean_small_shortfall
    what: Lean method, how far the small rules stop short of a tip
    tables: [9]
    holds: {between: [0.02, 0.05]}
    why: *spread
  - id: mother.lean_large_shortfall
    what: Lean method, how far the large rules stop short of a tip
    tables: [9]
    holds: {between: [0.003, 0.008]}
    why: *spread
  - id: mother.lean_large_excess
    what: Lean method, Λ − 1 of the large rules
    tables: [9]
    holds: {at_most: 0.004}
    why: *turned
  - id: mother.lean_separating
    what: Lean method, share of the weight whose nodes separate the mass
    tables: [9]
    holds: {at_least: 0.95}
    why: *separating
  - id: mother.lean_distance_ratio
    what: Lean method, distance of the large rules over that of the small
    holds: {between: [0.1, 0.8]}
    why: *turned
  - id: mother.lean_shortfall_power
    what: Lean method, power of n with which the outermost node nears the branch point
    holds: {between: [-2.1, -1.6]}
    why: A Gauss rule has −2 in the limit of many nodes.

  # The medial axes of polygons
  - id: medial.square_mass_error
    what: Square, mass of the medial axis against the area
    holds: {at_most: 5.0e-15}
    why: *reference
  - id: medial.square_moment_error
    what: Square, its moments against those of the polygon
    holds: {at_most: 5.0e-15}
    why: *reference
  - id: medial.square_negative_masses
    what: Square, points at which its density is negative
    holds: {between: [0, 0]}
    why: *positive
  - id: medial.square_paper_small_nodes
    what: Square, paper’s method, nodes of the small rules
    tables: [10]
    holds: {between: [33, 50]}
    why: *spread
  - id: medial.square_paper_large_nodes
    what: Square, paper’s method, nodes of the large rules
    tables: [10]
    holds: {between: [85, 120]}
    why: *spread
  - id: medial.square_paper_small_distance
    what: Square, paper’s method, mean distance of the small rules’ nodes from the mother body
    tables: [10]
    holds: {between: [0.01, 0.2]}
    why: *spread
  - id: medial.square_paper_large_distance
    what: Square, paper’s method, mean distance of the large rules’ nodes from the mother body
    tables: [10]
    holds: {between: [0.003, 0.06]}
    why: *spread
  - id: medial.square_paper_small_shortfall
    what: Square, paper’s method, how far the small rules stop short of a tip
    tables: [10]
    holds: {between: [3.0e-5, 0.007]}
    why: *spread
  - id: medial.square_paper_large_shortfall
    what: Square, paper’s method, how far the large rules stop short of a tip
    tables: [10]
    holds: {between: [1.0e-7, 4.0e-5]}
    why: *spread
  - id: medial.square_paper_large_excess
    what: Square, paper’s method, Λ − 1 of the large rules
    tables: [10]
    holds: {at_most: 0.03}
    why: *spread
  - id: medial.square_paper_separating
    what: Square, paper’s method, share of the weight whose nodes separate the mass
    tables: [10]
    holds: {at_least: 0.95}
    why: *separating
  - id: medial.square_lean_small_nodes
    what: Square, lean method, nodes of the small rules
    tables: [10]
    holds: {between: [43, 59]}
    why: *spread
  - id: medial.square_lean_large_nodes
    what: Square, lean method, nodes of the large rules
    tables: [10]
    holds: {between: [160, 220]}
    why: *spread
  - id: medial.square_lean_small_distance
    what: Square, lean method, mean distance of the small rules’ nodes from the mother body
    tables: [10]
    holds: {between: [0.007, 0.03]}
    why: *turned
  - id: medial.square_lean_large_distance
    what: Square, lean method, mean distance of the large rules’ nodes from the mother body
    tables: [10]
    holds: {between: [0.004, 0.03]}
    why: *turned
  - id: medial.square_lean_small_shortfall
    what: Square, lean method, how far the small rules stop short of a tip
    tables: [10]
    holds: {between: [4.0e-4, 0.008]}
    why: *spread
  - id: medial.square_lean_large_shortfall
    what: Square, lean method, how far the large rules stop short of a tip
    tables: [10]
    holds: {between: [4.0e-7, 7.0e-6]}
    why: *spread
  - id: medial.square_lean_large_excess
    what: Square, lean method, Λ − 1 of the large rules
    tables: [10]
    holds: {at_most: 0.003}
    why: *turned
  - id: medial.square_lean_separating
    what: Square, lean method, share of the weight whose nodes separate the mass
    tables: [10]
    holds: {at_least: 0.95}
    why: *separating
  - id: medial.square_lean_distance_ratio
    what: Square, lean method, distance of the large rules over that of the small
    holds: {between: [0.3, 1.2]}
    why: *turned
  - id: medial.triangle_mass_error
    what: Triangle, mass of the medial axis against the area
    holds: {at_most: 5.0e-15}
    why: *reference
  - id: medial.triangle_moment_error
    what: Triangle, its moments against those of the polygon
    holds: {at_most: 5.0e-15}
    why: *reference
  - id: medial.triangle_negative_masses
    what: Triangle, points at which its density is negative
    holds: {between: [0, 0]}
    why: *positive
  - id: medial.triangle_paper_small_nodes
    what: Triangle, paper’s method, nodes of the small rules
    tables: [10]
    holds: {between: [39, 57]}
    why: *spread
  - id: medial.triangle_paper_large_nodes
    what: Triangle, paper’s method, nodes of the large rules
    tables: [10]
    holds: {between: [96, 140]}
    why: *spread
  - id: medial.triangle_paper_small_distance
    what: Triangle, paper’s method, mean distance of the small rules’ nodes from the mother body
    tables: [10]
    holds: {between: [0.01, 0.2]}
    why: *spread
  - id: medial.triangle_paper_large_distance
    what: Triangle, paper’s method, mean distance of the large rules’ nodes from the mother body
    tables: [10]
    holds: {between: [0.008, 0.08]}
    why: *spread
  - id: medial.triangle_paper_small_shortfall
    what: Triangle, paper’s method, how far the small rules stop short of a tip
    tables: [10]
    holds: {between: [1.0e-4, 0.02]}
    why: *spread
  - id: medial.triangle_paper_large_shortfall
    what: Triangle, paper’s method, how far the large rules stop short of a tip
    tables: [10]
    holds: {between: [1.0e-7, 5.0e-5]}
    why: *spread
  - id: medial.triangle_paper_large_excess
    what: Triangle, paper’s method, Λ − 1 of the large rules
    tables: [10]
    holds: {at_most: 0.05}
    why: *spread
  - id: medial.triangle_paper_separating
    what: Triangle, paper’s method, share of the weight whose nodes separate the mass
    tables: [10]
    holds: {at_least: 0.95}
    why: *separating
  - id: medial.triangle_lean_small_nodes
    what: Triangle, lean method, nodes of the small rules
    tables: [10]
    holds: {between: [60, 82]}
    why: *spread
  - id: medial.triangle_lean_large_nodes
    what: Triangle, lean method, nodes of the large rules
    tables: [10]
    holds: {between: [200, 290]}
    why: *spread
  - id: medial.triangle_lean_small_distance
    what: Triangle, lean method, mean distance of the small rules’ nodes from the mother body
    tables: [10]
    holds: {between: [0.01, 0.04]}
    why: *turned
  - id: medial.triangle_lean_large_distance
    what: Triangle, lean method, mean distance of the large rules’ nodes from the mother body
    tables: [10]
    holds: {between: [0.006, 0.03]}
    why: *turned
  - id: medial.triangle_lean_small_shortfall
    what: Triangle, lean method, how far the small rules stop short of a tip
    tables: [10]
    holds: {between: [4.0e-4, 0.008]}
    why: *spread
  - id: medial.triangle_lean_large_shortfall
    what: Triangle, lean method, how far the large rules stop short of a tip
    tables: [10]
    holds: {between: [1.0e-7, 3.0e-6]}
    why: *spread
  - id: medial.triangle_lean_large_excess
    what: Triangle, lean method, Λ − 1 of the large rules
    tables: [10]
    holds: {at_most: 0.004}
    why: *turned
  - id: medial.triangle_lean_separating
    what: Triangle, lean method, share of the weight whose nodes separate the mass
    tables: [10]
    holds: {at_least: 0.95}
    why: *separating
  - id: medial.triangle_lean_distance_ratio
    what: Triangle, lean method, distance of the large rules over that of the small
    holds: {between: [0.4, 1.3]}
    why: *turned
  - id: medial.pentagon_mass_error
    what: Pentagon, mass of the medial axis against the area
    holds: {at_most: 5.0e-15}
    why: *reference
  - id: medial.pentagon_moment_error
    what: Pentagon, its moments against those of the polygon
    holds: {at_most: 5.0e-15}
    why: *reference
  - id: medial.pentagon_negative_masses
    what: Pentagon, points at which its density is negative
    holds: {between: [0, 0]}
    why: *positive
  - id: medial.pentagon_paper_small_nodes
    what: Pentagon, paper’s method, nodes of the small rules
    tables: [10]
    holds: {between: [32, 48]}
    why: *spread
  - id: medial.pentagon_paper_large_nodes
    what: Pentagon, paper’s method, nodes of the large rules
    tables: [10]
    holds: {between: [79, 120]}
    why: *spread
  - id: medial.pentagon_paper_small_distance
    what: Pentagon, paper’s method, mean distance of the small rules’ nodes from the mother body
    tables: [10]
    holds: {between: [0.03, 0.2]}
    why: *spread
  - id: medial.pentagon_paper_large_distance
    what: Pentagon, paper’s method, mean distance of the large rules’ nodes from the mother body
    tables: [10]
    holds: {between: [0.02, 0.2]}
    why: *spread
  - id: medial.pentagon_paper_small_shortfall
    what: Pentagon, paper’s method, how far the small rules stop short of a tip
    tables: [10]
    holds: {between: [6.0e-4, 0.03]}
    why: *spread
  - id: medial.pentagon_paper_large_shortfall
    what: Pentagon, paper’s method, how far the large rules stop short of a tip
    tables: [10]
    holds: {between: [1.0e-6, 2.0e-4]}
    why: *spread
  - id: medial.pentagon_paper_large_excess
    what: Pentagon, paper’s method, Λ − 1 of the large rules
    tables: [10]
    holds: {between: [0.001, 0.2]}
    why: *spread
  - id: medial.pentagon_paper_separating
    what: Pentagon, paper’s method, share of the weight whose nodes separate the mass
    tables: [10]
    holds: {at_least: 0.95}
    why: *separating
  - id: medial.pentagon_lean_small_nodes
    what: Pentagon, lean method, nodes of the small rules
    tables: [10]
    holds: {between: [45, 61]}
    why: *spread
  - id: medial.pentagon_lean_large_nodes
    what: Pentagon, lean method, nodes of the large rules
    tables: [10]
    holds: {between: [160, 230]}
    why: *spread
  - id: medial.pentagon_lean_small_distance
    what: Pentagon, lean method, mean distance of the small rules’ nodes from the mother body
    tables: [10]
    holds: {between: [0.03, 0.2]}
    why: *turned
  - id: medial.pentagon_lean_large_distance
    what: Pentagon, lean method, mean distance of the large rules’ nodes from the mother body
    tables: [10]
    holds: {between: [0.02, 0.1]}
    why: *turned
  - id: medial.pentagon_lean_small_shortfall
    what: Pentagon, lean method, how far the small rules stop short of a tip
    tables: [10]
    holds: {between: [7.0e-4, 0.02]}
    why: *spread
  - id: medial.pentagon_lean_large_shortfall
    what: Pentagon, lean method, how far the large rules stop short of a tip
    tables: [10]
    holds: {between: [3.0e-7, 6.0e-6]}
    why: *spread
  - id: medial.pentagon_lean_large_excess
    what: Pentagon, lean method, Λ − 1 of the large rules
    tables: [10]
    holds: {between: [0.002, 0.04]}
    why: *turned
  - id: medial.pentagon_lean_separating
    what: Pentagon, lean method, share of the weight whose nodes separate the mass
    tables: [10]
    holds: {at_least: 0.95}
    why: *separating
  - id: medial.pentagon_lean_distance_ratio
    what: Pentagon, lean method, distance of the large rules over that of the small
    holds: {between: [0.65, 1.4]}
    why: *turned

  # The tripods of triangles
  - id: tripod.closure
    what: How far the third leg of a tripod misses its corner
    holds: {at_most: 2.0e-11}
    why: The error of the quadrature along the legs, which no fit enters.
  - id: tripod.gap
    what: Mean distance between the tripod and the medial axis
    holds: {between: [0.0088, 0.012]}
    why: *spread
  - id: tripod.rules
    what: Lean rules that are compared
    holds: {between: [39, 39]}
    why: One for each triangle and tolerance of the settings.
  - id: tripod.leaning
    what: Their mean leaning from the medial axis (0) to the tripod (1)
    holds: {between: [0.35, 1.2]}
    why: Turned triangles give 0.65 to 0.9. The band keeps over two standard errors from 0, the medial axis.
  - id: tripod.deviation
    what: Its standard deviation
    holds: {between: [0.35, 1.1]}
    why: *turned
  - id: tripod.standard_error
    what: The standard error of the mean
    holds: {between: [0.055, 0.18]}
    why: *turned

  # Gallery
  - id: gallery.built_in_failures
    what: Compiled-in pairs that fail
    holds: {at_most: 0}
    why: Tells a fault of the program from one of a plugin.
  - id: gallery.pairs
    what: Pairs of a domain and a kernel
    holds: {at_least: 27}
    why: Nine domains and three kernels are compiled in, at the least.
  - id: gallery.failures
    what: Pairs that fail, those of plugins included
    holds: {at_most: 0}
    why: Each must converge, with its error within its indicator.
  - id: gallery.residual_over_tolerance
    what: Largest relative residual of any pair, over the tolerance
    holds: {at_most: 1}
    why: The tolerance that was asked for.
  - id: gallery.most_nodes
    what: Most nodes of any pair
    holds: {at_most: 1350}
    why: The pipeline takes a margin where it expects more than 900, and its estimate is rough.
