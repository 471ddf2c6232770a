//! Results to standard output; progress, notes and warnings to standard error.

use crate::Complex64;
use crate::frontend::{FrontEnd, Remark};
use crate::report::output::AtomicFile;
use anyhow::{Context, Result};
use indicatif::{ProgressBar, ProgressStyle};
use std::fmt::Display;
use std::io::Write;
use std::path::Path;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

/// Work that ends sooner than this shows no bar.
const PATIENCE: Duration = Duration::from_millis(200);

pub(super) struct Console {
    quiet: bool,
    /// Draws only on a terminal.
    bar: ProgressBar,
    /// Whether standard output's reader has what it wants and is gone, as `head` does.
    is_closed: AtomicBool,
}

/// A line on standard error, where a failure to write has no one left to be told of it.
pub(super) fn tell(message: impl Display) {
    let _ = writeln!(std::io::stderr(), "{}", FrontEnd::Command.worded(message));
}

impl Console {
    pub fn new(quiet: bool) -> Self {
        let bar = if quiet { ProgressBar::hidden() } else { ProgressBar::no_length() };
        let style = ProgressStyle::with_template("{bar:30} {msg} ({elapsed})")
            .unwrap_or_else(|_| ProgressStyle::default_bar());
        Self { quiet, bar: bar.with_style(style), is_closed: AtomicBool::new(false) }
    }

    fn clear(&self) {
        if self.bar.length().is_some() {
            self.bar.finish_and_clear();
        }
    }

    fn show(&self, share: f64, message: impl FnOnce() -> String) {
        if !self.bar.is_hidden() && self.bar.elapsed() > PATIENCE {
            if self.bar.is_finished() {
                self.bar.reset();
            }
            self.bar.set_length(1000);
            self.bar.set_position((1000.0 * share) as u64);
            self.bar.set_message(message());
        }
    }

    /// Shows how many things are done, of all if that is known.
    pub fn count(&self, things: &str, done: usize, all: Option<usize>) {
        self.show(all.map_or(0.0, |all| done as f64 / all as f64), || format!("{done} {things}"));
    }

    /// Shows a fit's progress as the share of the wanted digits that it has.
    pub fn fitting(&self, tolerance: f64) -> impl Fn(usize, f64) + Sync {
        move |degree, error: f64| {
            self.show(error.log(tolerance).clamp(0.0, 1.0), || {
                format!("degree {degree}, residual {error:.0e}")
            })
        }
    }

    /// Shows the nodes that a positive rule has left, and the share of the work that is done.
    pub fn thinning(&self) -> impl Fn(usize, f64) + Sync {
        move |nodes, share| self.show(share, || format!("{nodes} nodes"))
    }

    pub fn note(&self, message: impl Display) {
        if !self.quiet {
            self.clear();
            tell(message);
        }
    }

    pub fn warn(&self, message: impl Display) {
        self.clear();
        tell(format_args!("warning: {message}"));
    }

    pub fn tell(&self, remark: Remark) {
        match remark {
            Remark::Note(note) => self.note(note),
            Remark::Warning(warning) => self.warn(warning),
        }
    }

    /// Tells what a reader of the file `name` has to say.
    pub fn remarks(&self, name: &str, notes: &[String], warnings: &[String]) {
        notes.iter().for_each(|note| self.note(format_args!("note: {note}")));
        warnings.iter().for_each(|warning| self.warn(format_args!("{name}: {warning}")));
    }

    /// Writes to standard output. A closed pipe is no error, so the files and the exit status still follow.
    pub fn print(&self, bytes: &[u8]) -> Result<()> {
        if std::io::IsTerminal::is_terminal(&std::io::stdout()) {
            self.clear();
        }
        let mut out = std::io::stdout().lock();
        match out.write_all(bytes).and_then(|()| out.flush()) {
            Err(cause) if cause.kind() == std::io::ErrorKind::BrokenPipe => {
                self.is_closed.store(true, Ordering::Relaxed)
            }
            written => written.context("standard output cannot be written")?,
        }
        Ok(())
    }

    pub fn is_closed(&self) -> bool {
        self.is_closed.load(Ordering::Relaxed)
    }
}

impl Drop for Console {
    fn drop(&mut self) {
        self.clear();
    }
}

/// Where a table goes: to its file, or else to standard output.
pub(super) struct Destination<'a> {
    pub file: Option<AtomicFile>,
    pub console: &'a Console,
}

impl Destination<'_> {
    pub fn is_closed(&self) -> bool {
        self.file.as_ref().map_or_else(|| self.console.is_closed(), AtomicFile::is_closed)
    }

    pub fn write(&mut self, bytes: &[u8]) -> Result<()> {
        self.file.as_mut().map_or_else(|| self.console.print(bytes), |file| Ok(file.append(bytes)?))
    }

    pub fn finish(self) -> Result<()> {
        Ok(self.file.map_or(Ok(()), AtomicFile::finish)?)
    }
}

/// A complex number as a formula would have it, with every digit.
pub(super) fn complex(z: Complex64) -> String {
    format!("{:?} {} {:?}i", z.re, if z.im < 0.0 { '-' } else { '+' }, z.im.abs())
}

/// Opens the output files before the work starts, so that a bad path costs no time.
/// None may be one of the `inputs`, or the other output.
pub(super) fn open_outputs(
    output: Option<&Path>,
    plot: Option<&Path>,
    inputs: &[&Path],
) -> Result<[Option<AtomicFile>; 2]> {
    let identity = |path: &Path| path.canonicalize().or_else(|_| std::path::absolute(path)).ok();
    for (path, other) in [(output, plot), (plot, None)] {
        if let Some(path) = path {
            let clash = inputs
                .iter()
                .copied()
                .filter(|input| input.is_file())
                .chain(other)
                .any(|used| identity(used) == identity(path));
            anyhow::ensure!(
                !clash,
                "{}: this command already uses that file, and writing it would lose its content; choose another name",
                path.display()
            );
        }
    }
    anyhow::ensure!(
        plot.is_none_or(|plot| has_extension(plot, "svg")),
        "--plot draws SVG; give a name that ends in .svg"
    );
    Ok([output.map(AtomicFile::create).transpose()?, plot.map(AtomicFile::create).transpose()?])
}

pub(super) fn has_extension(path: &Path, extension: &str) -> bool {
    path.extension().is_some_and(|own| own.eq_ignore_ascii_case(extension))
}
