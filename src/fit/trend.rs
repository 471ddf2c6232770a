//! What the greedy errors so far, one for each degree, say about the steps to come.

/// Errors within this factor of the goal are always pursued.
const NEARLY_THERE: f64 = 1e3;
/// The run is given up when it would need this many times the degrees that are left.
const OVERRUN: f64 = 1.5;
/// A plateau counts only below this relative error: above it, AAA is still finding the poles.
const SETTLED: f64 = 1e-5;
/// The shortest plateau, in degrees.
const SHORTEST_PLATEAU: usize = 12;

fn least(errors: &[f64]) -> f64 {
    errors.iter().copied().fold(f64::INFINITY, f64::min)
}

/// Whether the degree is at its `limit`, or halfway there at a rate that would miss the `goal` by far.
pub(super) fn is_out_of_reach(history: &[f64], goal: f64, limit: usize) -> bool {
    let degree = history.len() - 1;
    let before_last_third = least(&history[..=degree * 2 / 3]);
    let now = least(history);
    let needed = (now / goal).ln() / (before_last_third / now).ln() * degree as f64 / 3.0;
    degree >= limit
        || (2 * degree >= limit
            && now > NEARLY_THERE * goal
            && needed > OVERRUN * (limit - degree) as f64)
}

/// Whether the error, once small for data of this `size`, has not halved in the last quarter of the run.
pub(super) fn has_stalled(history: &[f64], size: f64) -> bool {
    let (early, late) = history.split_at((history.len() * 3 / 4).saturating_sub(SHORTEST_PLATEAU));
    least(late) > least(early) / 2.0 && least(early) < SETTLED * size
}

#[cfg(test)]
mod tests {
    use super::*;

    fn falling(rate: f64, degree: i32) -> Vec<f64> {
        (0..=degree).map(|k| rate.powi(k)).collect()
    }

    #[test]
    fn a_run_is_given_up_only_when_its_rate_would_miss_by_far() {
        // At 0.8 a degree, 1e-10 takes 103 degrees; at 0.95, it takes 449.
        assert!(!is_out_of_reach(&falling(0.8, 60), 1e-10, 120));
        assert!(is_out_of_reach(&falling(0.95, 60), 1e-10, 120));
        assert!(!is_out_of_reach(&falling(0.95, 59), 1e-10, 120), "it is not yet halfway");
        assert!(is_out_of_reach(&falling(0.5, 120), 1e-99, 120));
    }

    #[test]
    fn only_a_long_plateau_at_a_small_error_is_a_stall() {
        let levelling_at = |floor: f64, degree| {
            falling(0.5, degree).iter().map(|error| error.max(floor)).collect::<Vec<_>>()
        };
        assert!(has_stalled(&levelling_at(1e-8, 60), 1.0));
        assert!(
            !has_stalled(&levelling_at(1e-8, 35), 1.0)
                && !has_stalled(&levelling_at(1e-3, 60), 1.0)
        );
    }
}
