# What each figure shows. A layer draws one series of its experiment; every series differs from the
# others in its mark or line, not in colour alone.

styles:
  - &outline {series: outline, line: solid}
  - &nodes {series: node_points, label: nodes, colour: blue, mark: dot}
  - &along_branch [distance from the tip, mass]
  - &by_nodes [number of nodes n, relative error]

figures:
  - name: ellipse
    number: 1
    experiment: ellipse
    panels:
      - title: The ellipse, its nodes, the Gauss points and the foci
        layers:
          - *outline
          - {series: gauss_points, label: Gauss points, colour: red, mark: ring}
          - *nodes
          - {series: foci, label: foci, mark: cross}
      - title: Error against nodes on the ellipse
        scale: log-y
        axes: *by_nodes
        layers:
          - {series: errors, label: AAA cubature, colour: blue, mark: dot, line: solid}
          - {series: gauss_errors, label: Gauss–Gegenbauer, colour: red, mark: ring, line: solid}

  - name: perturbed
    number: 2
    experiment: perturbed
    panels:
      - title: Error against nodes for the larger perturbation
        scale: log-y
        axes: *by_nodes
        layers:
          - {series: large_errors, label: AAA cubature, colour: blue, mark: dot, line: solid}
          - {series: large_gauss_errors, label: Gauss–Gegenbauer, colour: red, mark: ring, line: solid}
          - {series: large_level, label: perturbation p, line: dotted}
      - title: Error against nodes for the smaller perturbation
        scale: log-y
        axes: *by_nodes
        layers:
          - {series: small_errors, label: AAA cubature, colour: blue, mark: dot, line: solid}
          - {series: small_gauss_errors, label: Gauss–Gegenbauer, colour: red, mark: ring, line: solid}
          - {series: small_level, label: perturbation p, line: dotted}

  - name: starfish
    number: 3
    experiment: starfish
    panels:
      - title: The starfish and its nodes
        layers: [*outline, *nodes]
      - title: Error against nodes on the starfish
        scale: log-y
        axes: *by_nodes
        layers:
          - {series: entire_errors, label: entire f, colour: blue, mark: dot, line: solid}
          - {series: pole_errors, label: f with a pole, colour: red, mark: square, line: solid}

  - name: confluent
    number: 4
    experiment: confluent
    panels:
      - title: The limaçon and its confluent pair
        layers:
          - *outline
          - {series: origin, label: exact double node, colour: red, mark: ring}
          - {series: node_points, label: confluent pair, colour: blue, mark: dot}
      - title: Error against degree on the limaçon
        scale: log-y
        axes: [AAA degree, relative error]
        layers:
          - {series: refitted_errors, label: with a double pole, colour: green, mark: triangle, line: dashed}
          - {series: errors, label: simple poles, colour: blue, mark: dot, line: solid}

  - name: neumann
    number: 5
    experiment: neumann
    panels:
      - title: Neumann's oval with its computed and exact nodes
        layers:
          - *outline
          - {series: exact_points, label: exact nodes, colour: red, mark: cross}
          - {series: node_points, label: computed nodes, colour: blue, mark: dot}
      - title: Error against degree on Neumann's oval
        scale: log-y
        axes: [AAA degree, scaled error]
        layers:
          - {series: errors, label: worst of the integrands, colour: blue, mark: dot, line: solid}

  - name: square
    number: 6
    experiment: square
    panels:
      - title: The square, its nodes and the exterior poles
        layers:
          - *outline
          - {series: exterior_poles, label: exterior poles, colour: grey, mark: dot}
          - *nodes
      - title: Error against the square root of the nodes
        scale: log-y
        axes: [√n, relative error]
        layers:
          - {series: entire_errors, label: entire f, colour: blue, mark: dot, line: solid}
          - {series: pole_errors, label: f with a pole, colour: red, mark: square, line: solid}
          - {series: fit, label: fit, line: dashed}

  - name: potential
    number: 7
    experiment: potential
    panels:
      - title: Nodes for a target just inside and one just outside the starfish
        layers:
          - *outline
          - {series: inside_target, label: inner target, colour: red, mark: star}
          - {series: inside_node_points, label: its nodes, colour: orange, mark: ring}
          - {series: outside_target, label: outer target, mark: star}
          - {series: outside_node_points, label: its nodes, colour: blue, mark: dot}
      - title: Error against nodes for four targets
        scale: log-y
        axes: *by_nodes
        layers:
          - {series: central_errors, label: central, colour: blue, mark: dot, line: solid}
          - {series: inside_errors, label: just inside, colour: red, mark: square, line: solid}
          - {series: outside_errors, label: just outside, mark: triangle, line: solid}
          - {series: close_errors, label: closest, colour: green, mark: ring, line: solid}

  - name: starfish-comparison
    number: 8
    experiment: comparison
    panels:
      - title: Five rules on the starfish for an entire integrand
        scale: log-log
        axes: *by_nodes
        layers:
          - {series: starfish_entire_rule_errors, label: paper's rule, colour: blue, mark: dot, line: solid}
          - {series: starfish_entire_margin_errors, label: margin rule, colour: green, mark: triangle, line: solid}
          - {series: starfish_entire_boundary_errors, label: trapezoidal on γ, colour: red, mark: ring, line: solid}
          - {series: starfish_entire_panels_errors, label: Gauss panels, colour: purple, mark: diamond, line: solid}
          - {series: starfish_entire_product_errors, label: product Gauss, mark: square, line: solid}
      - title: Five rules on the starfish for a nearby pole
        scale: log-log
        axes: *by_nodes
        layers:
          - {series: starfish_pole_rule_errors, label: paper's rule, colour: blue, mark: dot, line: solid}
          - {series: starfish_pole_margin_errors, label: margin rule, colour: green, mark: triangle, line: solid}
          - {series: starfish_pole_boundary_errors, label: trapezoidal on γ, colour: red, mark: ring, line: solid}
          - {series: starfish_pole_panels_errors, label: Gauss panels, colour: purple, mark: diamond, line: solid}
          - {series: starfish_pole_product_errors, label: product Gauss, mark: square, line: solid}

  - name: square-comparison
    number: 9
    experiment: comparison
    panels:
      - title: Five rules on the square for an entire integrand
        scale: log-log
        axes: *by_nodes
        layers:
          - {series: square_entire_rule_errors, label: paper's rule, colour: blue, mark: dot, line: solid}
          - {series: square_entire_margin_errors, label: margin rule, colour: green, mark: triangle, line: solid}
          - {series: square_entire_boundary_errors, label: Gauss on the edges, colour: red, mark: ring, line: solid}
          - {series: square_entire_panels_errors, label: Gauss panels, colour: purple, mark: diamond, line: solid}
          - {series: square_entire_product_errors, label: product Gauss, mark: square, line: solid}
      - title: Five rules on the square for a nearby pole
        scale: log-log
        axes: *by_nodes
        layers:
          - {series: square_pole_rule_errors, label: paper's rule, colour: blue, mark: dot, line: solid}
          - {series: square_pole_margin_errors, label: margin rule, colour: green, mark: triangle, line: solid}
          - {series: square_pole_boundary_errors, label: Gauss on the edges, colour: red, mark: ring, line: solid}
          - {series: square_pole_panels_errors, label: Gauss panels, colour: purple, mark: diamond, line: solid}
          - {series: square_pole_product_errors, label: product Gauss, mark: square, line: solid}

  - name: shapes
    number: 10
    experiment: shapes
    panels:
      - title: The annulus and its nodes
        layers:
          - {series: annulus_outline, line: solid}
          - {series: annulus_node_points, label: nodes, colour: blue, mark: dot}
      - title: The L-shape with and without a margin
        layers:
          - {series: l_outline, line: solid}
          - {series: l_node_points, label: nodes, colour: blue, mark: dot}
          - {series: l_margin_node_points, label: with a margin, colour: red, mark: ring}
          - {series: l_margin_contour, label: Γ, colour: red, line: dashed}

  - name: field
    number: 11
    experiment: field
    panels:
      - title: The potential around the starfish
        map: Re Φ
        layers: [*outline]
      - title: Error against distance from the boundary
        scale: log-log
        axes: [distance from the boundary, relative error]
        layers:
          - {series: inside_errors, label: inside, colour: blue, mark: dot, line: solid}
          - {series: outside_errors, label: outside, colour: red, mark: square, line: solid}

  - name: lean
    number: 12
    experiment: lean
    panels:
      - title: The paper's and the lean nodes on the square
        layers:
          - {series: square_outline, line: solid}
          - {series: square_full_node_points, label: paper's rule, colour: red, mark: ring}
          - {series: square_lean_node_points, label: lean rule, colour: blue, mark: dot}
      - title: The paper's and the lean nodes on the L-shape
        layers:
          - {series: l_outline, line: solid}
          - {series: l_full_node_points, label: paper's rule, colour: red, mark: ring}
          - {series: l_lean_node_points, label: lean rule, colour: blue, mark: dot}

  - name: weights
    number: 13
    experiment: weights
    panels:
      - title: Nodes for a smooth weight
        layers:
          - {series: smooth_outline, line: solid}
          - {series: smooth_node_points, label: nodes, colour: blue, mark: dot}
      - title: Nodes for a radial weight
        layers:
          - {series: radial_outline, line: solid}
          - {series: radial_node_points, label: nodes, colour: blue, mark: dot}

  - name: shared
    number: 14
    experiment: shared
    panels:
      - title: One set of nodes for a line of targets
        layers:
          - *outline
          - {series: targets, label: targets, colour: red, mark: cross}
          - *nodes
      - title: Nodes against the size of the family
        scale: log-y
        axes: [number of targets, number of nodes]
        layers:
          - {series: separate_by_size, label: a rule for each, colour: red, mark: ring, line: solid}
          - {series: nodes_by_size, label: one shared rule, colour: blue, mark: dot, line: solid}

  - name: positive
    number: 15
    experiment: positive
    panels:
      - title: A positive rule on the starfish
        layers:
          - {series: starfish_outline, line: solid}
          - {series: starfish_node_points, label: nodes, colour: blue, mark: dot}
      - title: A positive rule on the square
        layers:
          - {series: square_outline, line: solid}
          - {series: square_node_points, label: nodes, colour: blue, mark: dot}
      - title: A positive rule on the annulus
        layers:
          - {series: annulus_outline, line: solid}
          - {series: annulus_node_points, label: nodes, colour: blue, mark: dot}

  - name: mother
    number: 16
    experiment: mother
    panels:
      - title: The starfish's mother body under the nodes
        layers:
          - *outline
          - {series: branches, label: mother body, colour: green, line: solid}
          - {series: paper_node_points, label: paper's rule, colour: red, mark: ring}
          - {series: lean_node_points, label: lean rule, colour: blue, mark: dot}
      - title: The sums of the weights along an arm, over its mass
        scale: linear
        axes: *along_branch
        layers:
          - {series: mass, label: mother body, line: dashed}
          - {series: paper_staircase, label: paper's rule, colour: red, line: dotted}
          - {series: lean_staircase, label: lean rule, colour: blue, line: solid}
      - title: How far the outermost node stops short of the branch point
        scale: log-log
        axes: [number of nodes n, short of the branch point]
        layers:
          - {series: paper_shortfalls, label: paper's rule, colour: red, mark: ring, line: solid}
          - {series: lean_shortfalls, label: lean rule, colour: blue, mark: dot, line: solid}
      - title: The mean distance of the nodes from the mother body
        scale: log-log
        axes: [number of nodes n, mean distance]
        layers:
          - {series: paper_distances, label: paper's rule, colour: red, mark: ring, line: solid}
          - {series: lean_distances, label: lean rule, colour: blue, mark: dot, line: solid}

  - name: medial
    number: 17
    experiment: medial
    panels:
      - title: The square's medial axis under the nodes
        layers:
          - {series: square_outline, line: solid}
          - {series: square_branches, label: mother body, colour: green, line: solid}
          - {series: square_paper_node_points, label: paper's rule, colour: red, mark: ring}
          - {series: square_lean_node_points, label: lean rule, colour: blue, mark: dot}
      - title: The sums of the weights along a branch of the square, over its mass
        scale: linear
        axes: *along_branch
        layers:
          - {series: square_mass, label: mother body, line: dashed}
          - {series: square_paper_staircase, label: paper's rule, colour: red, line: dotted}
          - {series: square_lean_staircase, label: lean rule, colour: blue, line: solid}
      - title: The triangle's medial axis under the nodes
        layers:
          - {series: triangle_outline, line: solid}
          - {series: triangle_branches, label: mother body, colour: green, line: solid}
          - {series: triangle_paper_node_points, label: paper's rule, colour: red, mark: ring}
          - {series: triangle_lean_node_points, label: lean rule, colour: blue, mark: dot}
      - title: The sums of the weights along a branch of the triangle, over its mass
        scale: linear
        axes: *along_branch
        layers:
          - {series: triangle_mass, label: mother body, line: dashed}
          - {series: triangle_paper_staircase, label: paper's rule, colour: red, line: dotted}
          - {series: triangle_lean_staircase, label: lean rule, colour: blue, line: solid}
      - title: The pentagon's medial axis under the nodes
        layers:
          - {series: pentagon_outline, line: solid}
          - {series: pentagon_branches, label: mother body, colour: green, line: solid}
          - {series: pentagon_paper_node_points, label: paper's rule, colour: red, mark: ring}
          - {series: pentagon_lean_node_points, label: lean rule, colour: blue, mark: dot}
      - title: The sums of the weights along a branch of the pentagon, over its mass
        scale: linear
        axes: *along_branch
        layers:
          - {series: pentagon_mass, label: mother body, line: dashed}
          - {series: pentagon_paper_staircase, label: paper's rule, colour: red, line: dotted}
          - {series: pentagon_lean_staircase, label: lean rule, colour: blue, line: solid}

  - name: tripod
    number: 18
    experiment: tripod
    panels:
      - title: A triangle with its medial axis and its tripod
        layers:
          - *outline
          - {series: axis, label: mother body, colour: green, line: solid}
          - {series: legs, label: tripod, colour: red, line: dashed}
      - title: The nodes of many lean rules around the junction
        layers:
          - {series: near_axis, label: mother body, colour: green, line: solid}
          - {series: near_legs, label: tripod, colour: red, line: dashed}
          - {series: near_node_points, label: nodes, colour: blue, mark: dot}
