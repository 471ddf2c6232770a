//! What the cases of a campaign came to.

use std::time::Duration;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Outcome {
    Right,
    /// The value missed its tolerance, and the product said so.
    SaidSo,
    /// The value was right, and was called unconverged.
    FalseAlarm,
    Refused,
    Wrong,
    Crashed,
}

/// One answer of the product.
#[derive(Clone, Copy)]
pub struct Finding {
    pub outcome: Outcome,
    /// Whether it is an integral with the default settings, among which false alarms must be rare.
    pub is_default: bool,
}

impl From<Outcome> for Finding {
    fn from(outcome: Outcome) -> Self {
        Self { outcome, is_default: false }
    }
}

#[derive(Default)]
pub struct Tally {
    findings: Vec<Finding>,
    /// What was not right, with the number of its case.
    pub remarks: Vec<(usize, Outcome, String)>,
    slowest: (Duration, usize),
    /// The time of all cases together.
    time: Duration,
}

impl Tally {
    pub fn add(&mut self, case: usize, findings: Vec<(Finding, String)>, time: Duration) {
        for (finding, detail) in findings {
            self.findings.push(finding);
            if finding.outcome != Outcome::Right {
                self.remarks.push((case, finding.outcome, detail));
            }
        }
        self.slowest = self.slowest.max((time, case));
        self.time += time;
    }

    pub fn include(&mut self, other: &Self) {
        self.findings.extend(&other.findings);
        self.slowest = self.slowest.max(other.slowest);
        self.time += other.time;
    }

    fn count(&self, outcome: Outcome) -> usize {
        self.findings.iter().filter(|finding| finding.outcome == outcome).count()
    }

    pub fn share_right(&self) -> f64 {
        self.count(Outcome::Right) as f64 / self.findings.len() as f64
    }

    /// The share of right values that were called unconverged, among the findings that are `chosen`.
    pub fn false_alarms(&self, chosen: fn(&Finding) -> bool) -> Option<f64> {
        let count = |outcome| {
            self.findings.iter().filter(|one| one.outcome == outcome && chosen(one)).count() as f64
        };
        let alarms = count(Outcome::FalseAlarm);
        Some(alarms / (alarms + count(Outcome::Right))).filter(|share| share.is_finite())
    }

    pub fn heading() -> String {
        format!(
            "{:<28}{:>8}{:>9}{:>9}{:>7}{:>9}{:>14}{:>12}{:>9}  slowest case",
            "campaign",
            "right",
            "said so",
            "refused",
            "wrong",
            "crashed",
            "false alarms",
            "by default",
            "seconds"
        )
    }

    pub fn row(&self, name: &str) -> String {
        let percent = |chosen| {
            self.false_alarms(chosen).map_or("-".into(), |share| format!("{:.2}%", 100.0 * share))
        };
        format!(
            "{name:<28}{:>8}{:>9}{:>9}{:>7}{:>9}{:>14}{:>12}{:>9.1}  {} in {:.2} s",
            self.count(Outcome::Right),
            self.count(Outcome::SaidSo) + self.count(Outcome::FalseAlarm),
            self.count(Outcome::Refused),
            self.count(Outcome::Wrong),
            self.count(Outcome::Crashed),
            percent(|_| true),
            percent(|finding| finding.is_default),
            self.time.as_secs_f64(),
            self.slowest.1,
            self.slowest.0.as_secs_f64(),
        )
    }
}
