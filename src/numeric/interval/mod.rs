//! Rectangle arithmetic: every operation returns a set that holds its exact result for all members of its
//! operands.
//!
//! This is the rectangular arithmetic of Moore, *Interval Analysis* (1966): an interval is kept by its two
//! ends, and a complex set is a rectangle of two intervals. What is trusted is IEEE 754 rounding of + − × ÷ and √, and that the
//! standard library's π, ln 2, ln 10 and 2/√π are within a unit in the last place. The elementary
//! functions are summed from their series with bounded remainders, and use no platform library.

mod complex;
mod computed;
mod elementary;
mod real;
mod special;
#[cfg(test)]
mod tests;
mod twofold;

pub(crate) use complex::Rectangle;
pub(crate) use computed::Computed;
pub(crate) use real::Interval;
pub(crate) use special::BesselSeries;
pub(crate) use twofold::Twofold;
