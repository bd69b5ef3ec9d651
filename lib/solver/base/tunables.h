// Every number that tunes the solver, with its reason. tuning.h reads this list twice.

// Shares of the tolerance

// What one piece or one cut may cost, since several add up.
BL_TUNABLE(part_share, 0.1)
// An error below this is not worth a solve to trace it, or a split.
BL_TUNABLE(minor_share, 0.05)
// Newton's goal on the coarse rule, whose error then shows in the gap to the fine one.
BL_TUNABLE(coarse_newton_share, 0.1)
// The fine rule's goal is looser, since what it leaves is added to the estimate.
BL_TUNABLE(fine_newton_share, 0.25)
// Rounding above this leaves the other parts no room.
BL_TUNABLE(rounding_share, 0.7)
// What a first cut is planned to cost. A closure gets more, as a longer tail magnifies rounding.
BL_TUNABLE(cut_share, 3e-4)
BL_TUNABLE(closure_cut_share, 3e-3)

// Limits. The defaults end a hopeless problem within about a second.

BL_TUNABLE(default_pieces, 20000)
BL_TUNABLE(pieces_per_source_piece, 8)
BL_TUNABLE(default_steps, 20000)
// Evaluations of each piece that the limit on pieces allows.
BL_TUNABLE(work_per_piece, 16)
// A block's memory grows as the square of the components; up to this square it is of no concern.
BL_TUNABLE(cheap_block, 9)

// collocation/

// A low order is quicker for a loose tolerance, and where a source forces this many pieces anyway.
BL_TUNABLE(four_node_tolerance, 2e-2)
BL_TUNABLE(eight_node_tolerance, 3e-6)
BL_TUNABLE(many_source_pieces, 200)
// Above this, four pieces of four nodes often do the work of one piece of a higher order.
BL_TUNABLE(spread_four_node_tolerance, 1e-7)
// A pivot is kept unless an entry below it is this much larger, so that lanes seldom part ways.
BL_TUNABLE(pivot_threshold, 16)
// Past this many rows in a piece's matrix, LAPACK beats the vector kernels.
BL_TUNABLE(large_matrix, 300)
// A single equation's factors are kept up to this many numbers, at which reading them is as slow.
BL_TUNABLE(most_kept_factors, 1e6)
// Up to this share of the base, a rule of two points integrates the Jacobian as exactly as a
// double.
BL_TUNABLE(plateau_extent, 2e-3)
// At a singular end the lower terms keep at least this share, however near the node.
BL_TUNABLE(singular_share, 0.05)
// The error put in its slopes: about the root of the rounding, which then costs as much as it does.
BL_TUNABLE(singular_slack, 1e-8)
// The relative step of a one-sided difference, and the accuracy of a Jacobian by central ones.
BL_TUNABLE(difference_step, 1e-6)
BL_TUNABLE(difference_accuracy, 1e-11)

// newton/

// A Jacobian is kept if it will reach the goal in about the steps that a new one costs: this many,
// and one more for so many rows of a piece's matrix.
BL_TUNABLE(spare_steps, 2)
BL_TUNABLE(rows_per_spare_step, 12)
// A mesh whose indicator is this many tolerances will be replaced, so Newton's method stops early.
BL_TUNABLE(hopeless_indicator, 10)
// A stage of a path gives up early, since a shorter one is cheaper than damping.
BL_TUNABLE(patient_steps, 100)
BL_TUNABLE(patient_damping, 1e-4)
BL_TUNABLE(hasty_steps, 12)
BL_TUNABLE(hasty_damping, 0.2)
// However loose the tolerance, a step this large does not show that there is a root.
BL_TUNABLE(loosest_newton, 1e-6)
// A failed step is noise if it is below the first figure, or below the second and within this
// margin of what rounding explains.
BL_TUNABLE(certain_noise, 1e-11)
BL_TUNABLE(largest_noise, 1e-4)
BL_TUNABLE(noise_margin, 30)
// A tiny unknown's steps count against this share of what its terms suggest, or it would stall all.
BL_TUNABLE(natural_share, 0.3)
// What they suggest is found again once the iterate has changed by this share.
BL_TUNABLE(rescaling_drift, 0.3)

// Scales

// The rounding of a sum, relative to its terms.
BL_TUNABLE(term_noise, 64 * DBL_EPSILON)
// An unknown below this share of the terms that it balances may be held to their rounding: to the
// second figure times what they suggest, and at most the third times the terms themselves.
BL_TUNABLE(small_unknown, 1e-5)
BL_TUNABLE(held_rounding, 1e3 * DBL_EPSILON)
BL_TUNABLE(balance_rounding, 1e4 * DBL_EPSILON)
// Where other equations' rounding leaks into it, those terms count at most this many times.
BL_TUNABLE(most_leak, 30)
// The relative accuracy without which a small solution cannot be told from none.
BL_TUNABLE(few_digits, 1e-4)

// ends/

// Rounding that a closure magnifies starts at about this size.
BL_TUNABLE(magnified_rounding, 1e3 * DBL_EPSILON)
// Each lengthening aims this far below its goal, and takes at most this many decay lengths.
BL_TUNABLE(extension_margin, 20)
BL_TUNABLE(longest_extension, 30)
// Since later ones at least double, this many reach past any exponential tail.
BL_TUNABLE(most_extensions, 20)
// A tail's corrections must gain this factor each on average, but may lag behind that by the slack.
BL_TUNABLE(correction_gain, 0.8)
BL_TUNABLE(correction_slack, 10)
// They converge only linearly, so the error is a multiple of the next one.
BL_TUNABLE(correction_margin, 8)
// At a far end, an exponent above the first figure is an exponential's, and one below the second is
// 0.
BL_TUNABLE(exponential_exponent, 12)
BL_TUNABLE(neutral_exponent, 0.02)
// A row that sees less of a mode than this sees only the Schur vectors' own error.
BL_TUNABLE(least_view, 1e-5)
// Modes are counted this many times as far out as the core reaches, so that slow rates show.
BL_TUNABLE(counting_distance, 1e3)
// In lengths: a first cut where the rates are not known, which is short since Newton's method then
// converges best, and the longest where they are.
BL_TUNABLE(first_cut, 6)
BL_TUNABLE(longest_first_cut, 1e3)
// While the indicator is below the first figure, a cut's error that exceeds it by the second is
// real.
BL_TUNABLE(rough_indicator, 1e-2)
BL_TUNABLE(cut_contrast, 3)
// A long tail can magnify a piece's error by this much on its way to the cut.
BL_TUNABLE(cut_magnification, 1e3)
// The most by which one extension multiplies the distance, and the most that all may.
BL_TUNABLE(longest_far_extension, 1e4)
BL_TUNABLE(farthest_cut, 1e100)
// The logarithm of a step of the walk beyond the cut, and the margin on so crude a walk.
BL_TUNABLE(tail_stride, 4.6)
BL_TUNABLE(tail_margin, 2)
// The margin on the effect of what sampling left out of a source, which a slow power adds up.
BL_TUNABLE(sampled_tail_margin, 10)

// mesh/

// The margin on a first mesh's error, for each node: a high order is more sensitive to a wrong
// rate.
BL_TUNABLE(grading_margin_per_node, 5)
// A nonlinear term is modelled as one more mode, this much faster and with this log amplitude.
BL_TUNABLE(harmonic_speed, 4)
BL_TUNABLE(harmonic_height, -2)
// The log amplitude below which a source's mode is gone: until then, nodes could miss its mass.
BL_TUNABLE(source_floor, -38)
// A source among the equations' terms is read this share of a gap from each anchor, at which it may
// vanish or be undefined.
BL_TUNABLE(residual_offset, 0.15)
// A tail's last piece may reach this many times the planned extent, which is free accuracy: at an
// end whose rates are known, and at a far end that shows some.
BL_TUNABLE(tail_room, 1.5)
BL_TUNABLE(far_tail_room, 1.3)
// How far below the tolerance, as a logarithm, a mode of the equations is followed.
BL_TUNABLE(mode_depth, 7)
// Over a typical length, a faster rate comes from a poor guess.
BL_TUNABLE(fastest_first_rate, 2e12)
// A growing solution's next mesh reaches this share as far, so that along a path it can shrink.
BL_TUNABLE(kept_cut, 0.9)
// A sweep keeps its mesh until the solution has changed by the first share, or an edge that the
// problem asks for has moved by the second share of a piece.
BL_TUNABLE(kept_drift, 0.25)
BL_TUNABLE(kept_shift, 0.1)
// Past these counts, anchors are so dense that a guess's kinks and the local rates add nothing.
BL_TUNABLE(most_guess_anchors, 16)
BL_TUNABLE(most_frozen_anchors, 64)
// A piece gets a few more parts than its order suggests, but not many: its error may be a
// neighbour's.
BL_TUNABLE(split_margin, 1.2)
BL_TUNABLE(most_parts, 4)
// A thinner piece, in roundings of z or in typical lengths, means a singular solution.
BL_TUNABLE(thinnest_in_ulps, 64)
BL_TUNABLE(thinnest_piece, 1e-70)
// At an end, a piece this small a share of z is better solved for in the distance from that end.
BL_TUNABLE(crowded_piece, 1e-11)
// The most that a solution may change over the last double at an end; a fourth root changes by
// 1e-4.
BL_TUNABLE(last_double_share, 3e-4)
// Each piece of an extension is this much wider than the last.
BL_TUNABLE(extension_widening, 1.3)
// The same where the solution is a power of the distance, and the most such pieces to add at once.
BL_TUNABLE(power_widening, 2.2)
BL_TUNABLE(deepest_grading, 32)
// In decay lengths for each node: the width past which a piece is stiff, and the width at which it
// damps a mode the most. A piece gets such absorbers if it has room for this many.
BL_TUNABLE(stiff_piece, 3.7)
BL_TUNABLE(absorber_width, 1.5)
BL_TUNABLE(absorber_room, 16)
// Refinement that changes the error by less than this share has missed its cause.
BL_TUNABLE(idle_change, 0.05)
// Splitting every piece this often with no gain means that the error is rounding.
BL_TUNABLE(futile_rounds, 3)

// estimate/

// The fine rule's error is taken to be this multiple of its gap to the coarse one, plus this
// multiple of what its own polynomials leave out.
BL_TUNABLE(gap_margin, 2)
BL_TUNABLE(indicator_margin, 4)
// The change made by the conditioning probe must be known to this much, in units of the scale.
BL_TUNABLE(probe_accuracy, 0.05)
// Rounding above this share of the tolerance is probed this many times.
BL_TUNABLE(notable_rounding, 0.01)
BL_TUNABLE(rounding_draws, 5)
// Conditioning at which a problem is singular in doubles: once resolved, and on any mesh.
BL_TUNABLE(singular_conditioning, 1e-4 / DBL_EPSILON)
BL_TUNABLE(hopeless_conditioning, 0.05 / DBL_EPSILON)
// A source's error may outdo the one probe by this margin. A larger error than the second figure is
// local, such as the sliver left at a jump, and belongs to the source as given.
BL_TUNABLE(source_error_margin, 3)
BL_TUNABLE(largest_source_error, 2e-13)
// A sampled source's series is taken to be off by this many roundings of its largest value.
BL_TUNABLE(series_roundings, 4)
// On a rough piece, about this share of the residual between the nodes does not cancel.
BL_TUNABLE(rough_share, 0.3)
// A hidden jump of a state by this share of the tolerance calls for a second mesh to confirm the
// answer, and one by the second share of the state itself spoils the estimate.
BL_TUNABLE(rough_jump, 0.03)
BL_TUNABLE(broken_state, 1e-3)

// path/

// Newton steps that fit a guess to conditions that are not linear.
BL_TUNABLE(guess_steps, 8)
// A sweep's prediction takes each term that would last have cut its error to the first share. One
// that misses by the second share of its move may have led to another solution, unless that move is
// below the third figure, where rounding can pass for a trend.
BL_TUNABLE(prediction_gain, 0.25)
BL_TUNABLE(prediction_miss, 0.3)
BL_TUNABLE(least_trend, 1e-9)
// Stages only have to stay on the path. A march's errors add up, so it gets less.
BL_TUNABLE(stage_tolerance, 1e-5)
BL_TUNABLE(march_tolerance, 1e-8)
// A second path by viscosity is this exact.
BL_TUNABLE(corner_tolerance, 1e-11)
// Unless it is the first, a stage may split its start's pieces, and this many more, once.
BL_TUNABLE(hasty_pieces, 64)
// A step that went well makes the next this much longer, and one this short means an end.
BL_TUNABLE(stride_growth, 1.7)
BL_TUNABLE(shortest_stride, 1e-7)
// Arclength is measured where the tangent has this share of its peak, as near the core as can be.
BL_TUNABLE(near_peak, 0.9)
// Any path to the user's problem will do, so a homotopy strides far and may stray.
BL_TUNABLE(homotopy_stride, 0.5)
BL_TUNABLE(homotopy_straying, 1)
// It gives up after this many steps, after this many without headway, or below this t.
BL_TUNABLE(homotopy_steps, 400)
BL_TUNABLE(homotopy_steps_back, 40)
BL_TUNABLE(homotopy_retreat, -0.5)
// A branch starts with steps of this share of its span, has points enough to be drawn, and keeps
// close to its predictions so as not to jump.
BL_TUNABLE(branch_start, 0.05)
BL_TUNABLE(branch_stride, 0.15)
BL_TUNABLE(branch_straying, 0.08)
BL_TUNABLE(branch_tolerance, 1e-7)
BL_TUNABLE(branch_points, 2000)
// On a kept mesh the prediction is a cubic, and is held closer. Its error changes fast from step to
// step, so the stride aims at only the second figure's share of that.
BL_TUNABLE(cubic_straying, 0.03)
BL_TUNABLE(cubic_aim, 0.3)
// Newton's last step there may be this share of the stride, if the parameter's slope is then sure
// to within the second.
BL_TUNABLE(last_correction, 0.02)
BL_TUNABLE(slope_doubt, 0.1)
// A mesh is kept only while the tangent has this share of its peak at an edge.
BL_TUNABLE(edge_peak, 0.7)
// Switches are sought this many times as far out as a variable ranges.
BL_TUNABLE(switch_lookahead, 2)
// A step this short that still turns the determinant's sign has passed a true crossing of branches.
BL_TUNABLE(crossing_stride, 2e-4)
// A mesh that barely sees a sharp switch can leave a station this far from the path.
BL_TUNABLE(remeshing_slack, 0.01)
// A branch runs away once the parameter moves this little beside the solution, or once, without
// coming nearer its stop, the solution has grown by the second figure or the parameter by the
// third.
BL_TUNABLE(runaway_slope, 1e-9)
BL_TUNABLE(runaway_size, 1e6)
BL_TUNABLE(runaway_parameter, 100)
// A slip length starts at this share of the domain, and shrinks by a factor that Newton's method
// follows easily.
BL_TUNABLE(first_slip, 0.1)
BL_TUNABLE(slip_shrinkage, 8)
// It stops at this share of the tolerance, since so low a layer is near the rounding. Halving it
// leaves at most the second figure times the change, for any root that the mesh can reach.
BL_TUNABLE(slip_share, 0.6)
BL_TUNABLE(slip_margin, 7)
// It is then halved at most this often, with full solves.
BL_TUNABLE(slip_halvings, 8)
// A viscosity starts this much larger than any other term, and falls by at most this logarithm.
BL_TUNABLE(viscosity, 4)
BL_TUNABLE(longest_fall, 30)
// A march has reached a singularity if its stretch is this share of z. On a tail it ends once a
// stretch changes this little, after this many lengths, or fails after this many stretches.
BL_TUNABLE(shortest_stretch, 1e-12)
BL_TUNABLE(stillness, 1e-5)
BL_TUNABLE(longest_march, 1e6)
BL_TUNABLE(most_tail_stretches, 1000)
