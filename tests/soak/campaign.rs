//! Runs the cases of a campaign. Each has its own random numbers, so it can be run again alone.

use crate::tally::{Finding, Outcome, Tally};
use fastrand::Rng;
use std::cell::RefCell;
use std::ops::Range;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::mpsc::channel;
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

/// When no case has ended for this long, one of them hangs. The hardest integral takes under a minute.
const PATIENCE: Duration = Duration::from_secs(900);

/// A search for faults of one kind.
#[derive(Clone, Copy)]
pub struct Campaign {
    pub name: &'static str,
    /// The cases that `make test` runs.
    pub slice: usize,
    /// The least and the greatest share of right answers. Beyond them, the cases test too little.
    pub right: [f64; 2],
    run: fn(&mut Case),
}

/// One draw of a campaign. It either records its findings or asserts, and is right if no assertion fails.
pub struct Case {
    pub rng: Rng,
    /// What is being tried, for a report of a fault.
    subject: String,
    findings: Vec<(Finding, String)>,
}

impl Case {
    /// Names what is tried next, so that a crash can be traced to it.
    pub fn tries(&mut self, subject: String) {
        self.subject = subject;
    }

    /// Records what came of the last thing that was tried.
    pub fn record(&mut self, finding: impl Into<Finding>, detail: impl std::fmt::Display) {
        self.findings.push((finding.into(), format!("{}: {detail}", self.subject)));
    }
}

thread_local! {
    /// The last panic on this thread.
    static PANIC: RefCell<Option<(Outcome, String)>> = const { RefCell::new(None) };
}

/// Keeps panics for the tally. One in these tests is a failed assertion, and any other is a crash.
pub fn capture_panics() {
    std::panic::set_hook(Box::new(|panic| {
        let is_assertion = panic.location().is_some_and(|place| place.file().starts_with("tests"));
        let outcome = if is_assertion { Outcome::Wrong } else { Outcome::Crashed };
        PANIC.set(Some((outcome, panic.to_string())));
    }));
}

impl Campaign {
    pub const fn new(name: &'static str, slice: usize, run: fn(&mut Case)) -> Self {
        Self { name, slice, right: [0.7, 1.0], run }
    }

    pub const fn right_between(self, least: f64, most: f64) -> Self {
        Self { right: [least, most], ..self }
    }

    /// Runs the cases with these `numbers` on all cores.
    pub fn run(self, seed: u64, numbers: Range<usize>) -> Tally {
        let (sender, receiver) = channel();
        let pending = Arc::new(Mutex::new(numbers.clone()));
        for _ in 0..std::thread::available_parallelism().map_or(1, usize::from) {
            let (sender, pending) = (sender.clone(), pending.clone());
            let next = move || pending.lock().unwrap().next();
            std::thread::spawn(move || {
                while let Some(number) = next() {
                    let start = Instant::now();
                    let findings = self.case(seed, number);
                    sender.send((number, findings, start.elapsed())).unwrap();
                }
            });
        }
        let mut unfinished: std::collections::BTreeSet<usize> = numbers.collect();
        let mut tally = Tally::default();
        while let Some(&first) = unfinished.first() {
            let Ok((number, findings, time)) = receiver.recv_timeout(PATIENCE) else {
                tally.add(first, vec![(Outcome::Crashed.into(), "it hangs".into())], PATIENCE);
                break;
            };
            unfinished.remove(&number);
            tally.add(number, findings, time);
        }
        tally
    }

    fn case(self, seed: u64, number: usize) -> Vec<(Finding, String)> {
        let stirred = |state: u64, word: u64| Rng::with_seed(state ^ word).u64(..);
        let own = self.name.bytes().map(u64::from).chain([number as u64]);
        let rng = Rng::with_seed(own.fold(stirred(0, seed), stirred));
        let mut case = Case { rng, subject: String::new(), findings: vec![] };
        if catch_unwind(AssertUnwindSafe(|| (self.run)(&mut case))).is_err() {
            let elsewhere = (Outcome::Crashed, "a panic on another thread".into());
            let (outcome, message) = PANIC.take().unwrap_or(elsewhere);
            case.record(outcome, message);
        } else if case.findings.is_empty() {
            case.record(Outcome::Right, "every assertion holds");
        }
        case.findings
    }
}
