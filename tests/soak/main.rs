//! Seeded searches for wrong answers and crashes. `make test` runs a slice of each, and `make soak` runs them at length.
//!
//! The settings come from the environment. `SOAK_SEED` chooses the cases, `SOAK_FACTOR` multiplies their number, and
//! `SOAK_CASE` runs just one. `SOAK_LIST` also lists what was refused or called unconverged.

mod approximants;
mod campaign;
#[path = "../suite/common.rs"]
#[expect(dead_code, reason = "the suite uses the rest")]
mod common;
mod damage;
mod draw;
mod drawings;
mod fields;
mod files;
mod functions;
#[path = "../suite/writers/gmsh.rs"]
mod gmsh_writer;
mod integrals;
mod positive;
mod precise;
mod proofs;
mod rules;
#[path = "../suite/writers/shapefile.rs"]
mod shapefile_writer;
mod tally;

use campaign::Campaign;
use std::process::ExitCode;
use tally::{Outcome, Tally};

const GROUPS: [(&str, &[Campaign]); 10] = [
    ("integrals", integrals::CAMPAIGNS),
    ("functions", functions::CAMPAIGNS),
    ("rules", rules::CAMPAIGNS),
    ("proofs", proofs::CAMPAIGNS),
    ("positive", positive::CAMPAIGNS),
    ("aaa", approximants::CAMPAIGNS),
    ("fields", fields::CAMPAIGNS),
    ("drawings", drawings::CAMPAIGNS),
    ("files", files::CAMPAIGNS),
    ("damage", damage::CAMPAIGNS),
];
/// The greatest share of false alarms among a group's integrals with the default settings.
const FALSE_ALARMS: f64 = 0.01;
/// The least factor at which there are enough integrals to judge that share.
const LONG_RUN: usize = 10;
/// The faults of one campaign that are shown.
const SHOWN: usize = 10;

fn setting<T: std::str::FromStr>(name: &str) -> Option<T> {
    let text = std::env::var(name).ok().filter(|text| !text.is_empty())?;
    Some(text.parse().unwrap_or_else(|_| panic!("{name} must be a whole number, not `{text}`")))
}

struct Settings {
    seed: u64,
    factor: usize,
    case: Option<usize>,
    lists_all: bool,
}

/// Runs one `campaign`, prints its row and its faults, and says whether it passed.
fn passes(name: &str, campaign: Campaign, settings: &Settings, total: &mut Tally) -> bool {
    let &Settings { seed, factor, case, lists_all } = settings;
    let mut tally = campaign.run(seed, case.map_or(0..campaign.slice * factor, |one| one..one + 1));
    println!("{}", tally.row(name));
    total.include(&tally);

    let is_fault = |outcome| matches!(outcome, Outcome::Wrong | Outcome::Crashed);
    let has_faults = tally.remarks.iter().any(|remark| is_fault(remark.1));
    tally.remarks.sort_by_key(|remark| remark.0);
    if !lists_all {
        tally.remarks.retain(|remark| is_fault(remark.1));
        tally.remarks.truncate(SHOWN);
    }
    for (number, outcome, detail) in &tally.remarks {
        println!("  {outcome:?} in `make soak SEED={seed} ONLY={name} CASE={number}`: {detail}");
    }
    let [least, most] = campaign.right;
    let is_telling = case.is_some() || (least..=most).contains(&tally.share_right());
    if !is_telling {
        println!("  the share of right answers is not between {least} and {most}");
    }
    is_telling && !has_faults
}

fn main() -> ExitCode {
    let arguments = libtest_mimic::Arguments::from_args();
    let case = setting("SOAK_CASE");
    let settings = Settings {
        seed: setting("SOAK_SEED").unwrap_or(0),
        factor: setting("SOAK_FACTOR").unwrap_or(1),
        case,
        lists_all: case.is_some() || setting::<u8>("SOAK_LIST").is_some(),
    };
    campaign::capture_panics();
    if !arguments.list {
        println!("{}", Tally::heading());
    }
    let mut results = vec![];
    for (group, campaigns) in GROUPS {
        let (mut total, before) = (Tally::default(), results.len());
        for &campaign in campaigns {
            let name = format!("{group}::{}", campaign.name);
            if arguments.is_filtered_out(&libtest_mimic::Trial::test(&name, || Ok(()))) {
                continue;
            } else if arguments.list {
                println!("{name}: test");
            } else {
                results.push(passes(&name, campaign, &settings, &mut total));
            }
        }
        if results.len() - before == campaigns.len() {
            println!("{}\n", total.row(&format!("all {group}")));
            let share = total.false_alarms(|finding| finding.is_default);
            if settings.factor >= LONG_RUN
                && case.is_none()
                && share.is_some_and(|share| share > FALSE_ALARMS)
            {
                println!("  more than {FALSE_ALARMS} of the right {group} raised a false alarm\n");
                results.push(false);
            }
        }
    }
    let failed = results.iter().filter(|&&has_passed| !has_passed).count();
    if !arguments.list {
        println!("soak: {} passed, {failed} failed", results.len() - failed);
    }
    if failed == 0 { ExitCode::SUCCESS } else { ExitCode::FAILURE }
}
