//! What becomes of one problem of a data set.

use std::fmt::Write;

use hamtour::{Entry, Length, Options, Problem, Status};

/// What is written of a problem.
pub struct Answer {
    /// Its numbers and, if there is a tour, `output` and that: closed, and counted from 1.
    pub line: String,
    /// Not a number without a tour.
    pub length: f64,
    pub is_optimal: bool,
}

impl Answer {
    /// The numbers, and the tour counted from 0, which is empty if there is none.
    pub fn parts(&self) -> (&str, Vec<usize>) {
        let (numbers, tour) = self.line.split_once(" output ").unwrap_or((&self.line, ""));
        let mut tour: Vec<usize> =
            tour.split(' ').filter_map(|node| node.parse::<usize>().ok()?.checked_sub(1)).collect();
        tour.pop();
        (numbers, tour)
    }

    fn without_tour(numbers: &str) -> Self {
        Self { line: numbers.to_owned(), length: f64::NAN, is_optimal: false }
    }
}

/// The nodes of a problem, and the numbers for each.
pub type Shape = [usize; 2];

/// An answer, and what there is to say of it.
pub struct Labelled {
    pub answer: Answer,
    pub place: String,
    /// That of its problem, or else what is wrong with the entry.
    pub shape: Result<Shape, String>,
    /// The length of the tour that came with it, or why that is none.
    pub given: Option<Result<f64, String>>,
    pub warnings: Vec<String>,
    /// Whether an earlier run has answered it, and if so whether that answer is one to this problem.
    pub earlier: Option<bool>,
}

impl Labelled {
    /// Solves the problem of `entry`, unless it has an `earlier` answer. That is verified anew.
    pub fn new(entry: Entry, earlier: Option<Answer>, options: &Options, prove: bool) -> Result<Self, String> {
        let Entry { place, numbers, problem, tour, .. } = entry;
        let (mut warnings, mut given) = (Vec::new(), None);
        let fits = earlier.as_ref().map(|answer| fits(answer, &numbers, problem.as_ref().ok()));
        let (answer, shape) = match problem {
            Err(error) => (Answer::without_tour(&numbers), Err(error.to_string())),
            Ok(problem) => {
                let length = |tour: Result<Vec<usize>, hamtour::Error>| problem.measure(&tour?, false);
                given = tour.map(|tour| length(tour).map(Length::as_f64).map_err(|error| error.to_string()));
                let answer = earlier.map_or_else(|| solve(&problem, &numbers, options), Ok);
                let answer = answer.map_err(|error| format!("{place}: {error}"))?;
                let lack = match answer.length.is_nan() {
                    true => Some("no tour was found"),
                    false => (prove && !answer.is_optimal).then_some("the tour is not proved optimal"),
                };
                let doubts = problem.warnings().iter().map(String::as_str).chain(lack);
                warnings.extend(doubts.map(|doubt| format!("{place}: {doubt}")));
                (answer, Ok([problem.size(), numbers.split_whitespace().count() / problem.size()]))
            }
        };
        Ok(Self { answer, place, shape, given, warnings, earlier: fits })
    }

    /// Makes it a bad entry unless it has the shape that is `common` to all, which the first one sets.
    pub fn conform(&mut self, common: &mut Option<Shape>) {
        let Ok(own) = self.shape else { return };
        let [nodes, width] = *common.get_or_insert(own);
        if own != [nodes, width] {
            let cause = format!("the shape is ({}, {}), and a .npz file holds only the first", own[0], own[1]);
            self.shape = Err(format!("{}: {cause}, ({nodes}, {width})", self.place));
            self.answer = Answer::without_tour(self.answer.parts().0);
            self.warnings.clear();
        }
    }
}

fn solve(problem: &Problem, numbers: &str, options: &Options) -> Result<Answer, hamtour::Error> {
    let solution = hamtour::solve(problem, options)?;
    let Some((tour, length)) = solution.tour.zip(solution.length) else { return Ok(Answer::without_tour(numbers)) };
    let mut line = format!("{numbers} output");
    tour.iter().chain(tour.first()).for_each(|node| _ = write!(line, " {}", node + 1));
    Ok(Answer { line, length: length.as_f64(), is_optimal: solution.status == Status::Optimal })
}

fn fits(answer: &Answer, numbers: &str, problem: Option<&Problem>) -> bool {
    let (own, tour) = answer.parts();
    let length = problem.and_then(|problem| problem.measure(&tour, false).ok()).map(|length| length.as_f64());
    own == numbers && length == Some(answer.length).filter(|length| !length.is_nan())
}
