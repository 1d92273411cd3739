//! The shortest tour so far, and who is told of it.

use crate::circuit::Circuit;
use crate::control::Stage;

/// How a search stands.
#[derive(Debug, Clone, Copy)]
pub struct Standing<'a> {
    pub tour: &'a Circuit,
    pub length: i64,
    /// A proved lower bound.
    pub lower_bound: Option<i64>,
    pub stage: Stage,
}

/// Is shown how a search stands whenever it reports, improved or not.
pub type Observer<'a> = &'a mut (dyn FnMut(Standing) + Send);

/// The shortest tour so far.
pub struct Best<'a> {
    circuit: Circuit,
    length: i64,
    /// A proved lower bound. A tour that meets it ends the search.
    lower_bound: Option<i64>,
    observer: Observer<'a>,
}

impl<'a> Best<'a> {
    /// Starts from a tour of known length, and reports it.
    pub fn new(circuit: Circuit, length: i64, lower_bound: Option<i64>, observer: Observer<'a>) -> Self {
        observer(Standing { tour: &circuit, length, lower_bound, stage: Stage::Start });
        Self { circuit, length, lower_bound, observer }
    }

    /// The tour.
    pub fn circuit(&self) -> &Circuit {
        &self.circuit
    }

    /// Its length.
    pub fn length(&self) -> i64 {
        self.length
    }

    /// Whether the tour meets the lower bound.
    pub fn is_optimal(&self) -> bool {
        self.lower_bound.is_some_and(|lower_bound| self.length <= lower_bound)
    }

    /// Keeps `circuit` if it is no longer than the best, and reports.
    pub fn offer(&mut self, circuit: &Circuit, length: i64, stage: Stage) {
        if length <= self.length {
            self.circuit.copy_from(circuit);
            self.length = length;
        }
        self.report(stage);
    }

    /// Lets `improve` change the tour in place, and reports. It returns its gain, which is not negative.
    pub fn improve(&mut self, stage: Stage, improve: impl FnOnce(&mut Circuit) -> i64) {
        self.length -= improve(&mut self.circuit);
        self.report(stage);
    }

    /// Keeps a proved lower bound if it is the best, and reports.
    pub fn raise_bound(&mut self, lower_bound: Option<i64>, stage: Stage) {
        self.lower_bound = self.lower_bound.max(lower_bound);
        self.report(stage);
    }

    /// Gives up the tour.
    pub fn into_circuit(self) -> Circuit {
        self.circuit
    }

    fn report(&mut self, stage: Stage) {
        (self.observer)(Standing { tour: &self.circuit, length: self.length, lower_bound: self.lower_bound, stage });
    }
}
