//! What a pen draws without being lifted.

use crate::{Complex64, Loop, Piece};

#[derive(Clone)]
pub(in crate::input) struct Stroke {
    /// There is at least one.
    pub pieces: Vec<Piece>,
    pub is_closed: bool,
    /// Drawings use dashes for hidden edges, axes and pitch circles.
    pub is_dashed: bool,
    /// Whether it is an arc that ends at the angle where it starts. Some programs draw that whole, and some not at all.
    pub has_equal_angles: bool,
}

impl Stroke {
    pub fn new(pieces: Vec<Piece>, is_closed: bool) -> Self {
        Self { pieces, is_closed, is_dashed: false, has_equal_angles: false }
    }

    pub(super) fn ends(&self) -> [Complex64; 2] {
        [self.pieces[0].point(0.0), self.pieces[self.pieces.len() - 1].point(1.0)]
    }

    /// The loop that filling makes of it.
    pub fn filled(&self) -> Loop {
        let [start, end] = self.ends();
        let closing = (!self.is_closed).then(|| Piece::line(end, start));
        Loop::new(self.pieces.iter().cloned().chain(closing))
    }
}
