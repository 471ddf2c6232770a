//! One reading of a line drawing, and the questions that it has to answer.

use crate::Complex64;
use crate::input::doubt::Doubt;
use crate::input::reading::Remarks;

/// Each is put so that the answer is yes.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Question {
    /// Are dashed strokes no part of the outline?
    Dashes,
    /// Is an arc with equal angles whole?
    EqualAngles,
    /// Is a loop that follows another to within rounding a copy of it?
    Copies,
    /// Is one that is only a little farther off the other side of a wall?
    ThinWalls,
    /// Does a loop that crosses itself enclose all that it goes round?
    Twists,
    /// Do strokes that divide an outline join its faces and its holes into one?
    Faces,
    /// Do loose strokes that cross enclose something?
    Crossings,
    /// Is a stroke with a wide gap meant to be open?
    WideGaps,
}

impl Question {
    /// Whether the user hears of it even if no second area is known.
    pub fn is_always_told(self) -> bool {
        !matches!(self, Self::Crossings | Self::WideGaps)
    }
}

/// The two sides of a gap.
pub(super) type Gap = [Complex64; 2];

#[derive(Default)]
pub(super) struct Tracing {
    /// The one question that is answered with no, if this is a second reading.
    other_answer: Option<Question>,
    /// Whether an end has been seen to miss a stroke by no more than rounding.
    pub is_rounded: bool,
    /// The gaps that were left open.
    pub wide_gaps: Vec<Gap>,
    pub doubts: Vec<(Question, Doubt)>,
    pub remarks: Remarks,
}

impl Tracing {
    /// The second reading, in which the answer to a `question` is no.
    pub fn with_other_answer(&self, question: Question) -> Self {
        Self { other_answer: Some(question), is_rounded: self.is_rounded, ..Self::default() }
    }

    pub fn takes_other(&self, question: Question) -> bool {
        self.other_answer == Some(question)
    }

    /// Keeps the first `doubt` of each `question`.
    pub fn raise(&mut self, question: Question, doubt: Doubt) {
        if self.doubts.iter().all(|(earlier, _)| *earlier != question) {
            self.doubts.push((question, doubt));
        }
    }
}
