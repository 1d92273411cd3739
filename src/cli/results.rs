//! The files that `solve` writes: tours, the trace and plots.

use std::error::Error;
use std::path::{Path, PathBuf};

use hamtour::draw::Plot;
use hamtour::{Length, Problem, TourFormat};

use super::monitor::History;
use super::output::Output;
use super::report::Report;
use super::{Outcome, suffix};

const TOUR_CONTENT: &str = "a TSPLIB tour (-o also writes .csv, .xlsx, .json, .geojson, .gpx, .kml, .svg and .html)";

/// The outputs that were asked for.
pub struct Results {
    pub tours: Vec<(Output, TourFormat)>,
    pub trace: Option<Output>,
    pub plots: Vec<Output>,
}

/// What has become of them.
#[derive(Default)]
pub struct Written<'a> {
    pub saved: Vec<&'a Path>,
    pub failures: Vec<Box<dyn Error>>,
    /// Whether something has failed, and no file holds the tour.
    pub is_lost: bool,
}

impl Results {
    /// Checks the paths, and warns of a name that promises something else.
    pub fn check(
        paths: &[PathBuf],
        [trace, plot]: [Option<&Path>; 2],
        inputs: &[&Path],
        starts: &[&Path],
    ) -> Outcome<Self> {
        let mut outputs =
            Output::check_each(&Vec::from_iter(paths.iter().map(PathBuf::as_path).chain(trace).chain(plot)), inputs)?;
        let (plot, trace) = (plot.and_then(|_| outputs.pop()), trace.and_then(|_| outputs.pop()));
        let (mut plots, tours): (Vec<Output>, Vec<Output>) = outputs.into_iter().partition(Output::is_plot);
        plots.extend(plot);
        // A tour alone may replace a start: that is how a run goes on.
        Output::check_each(&Vec::from_iter(plots.iter().chain(&trace).map(Output::path)), starts)?;
        let with_format = |tour: Output| {
            let format = TourFormat::of_path(tour.path()).unwrap_or_else(|| {
                suffix::warn_unless(tour.path(), "tour", TOUR_CONTENT);
                TourFormat::Tsplib
            });
            (tour, format)
        };
        let tours = tours.into_iter().map(with_format).collect();
        trace.iter().for_each(|trace| suffix::warn_unless(trace.path(), "csv", "CSV"));
        plots.iter().for_each(Output::check_plot_suffix);
        Ok(Self { tours, trace, plots })
    }

    /// Each that was asked for.
    pub fn iter(&self) -> impl Iterator<Item = &Output> {
        self.tours.iter().map(|(output, _)| output).chain(&self.trace).chain(&self.plots)
    }

    /// The nanoseconds that writing them takes, which the search must leave over.
    pub fn nanoseconds(&self, problem: &Problem) -> u64 {
        let for_each_node = |(output, format): &(Output, TourFormat)| {
            let plain = match format {
                TourFormat::Tsplib | TourFormat::Cvrplib => 40,
                TourFormat::Json => 200,
                TourFormat::GeoJson | TourFormat::Kml => 4000,
                TourFormat::Xlsx => 7000,
                _ => 1200,
            };
            if suffix::is_gzip(output.path()) { 2 * plain + 100 } else { plain }
        };
        // Nodes without coordinates must be laid out first.
        let spots = problem.network().unwrap_or(problem);
        let size = spots.size() as u64;
        let layout = if spots.position(0).is_some() { 0 } else { (250 * size * size).min(100_000_000) + 9000 * size };
        self.tours.iter().map(for_each_node).sum::<u64>() * problem.size() as u64
            + self.plots.len() as u64 * (layout + 700 * size)
    }

    /// Writes each, whatever becomes of the others. Without a tour, old files stay.
    pub fn write(&self, report: &Report, history: &History) -> Written<'_> {
        let (problem, open, mut written) = (report.problem, report.open, Written::default());
        let traced = self.trace.as_ref().map(|trace| trace.write(false, |out| out.write_all(history.trace.as_bytes())));
        written.failures.extend(traced.and_then(Result::err));
        let Some(tour) = report.solution.tour.as_deref() else { return written };
        for (output, format) in &self.tours {
            written.note(
                output,
                output.write(true, |out| match *format {
                    TourFormat::Json => report.write_json(out),
                    format => problem.write_tour(tour, open, format, out),
                }),
            );
        }
        let is_safe = !written.saved.is_empty();
        let plot = Plot::new(problem, tour, open)
            .status(report.solution.status, report.solution.lower_bound.map(Length::as_f64));
        let plot = plot.history(&history.course);
        self.plots.iter().for_each(|output| written.note(output, output.write_plot(&plot)));
        written.is_lost = !is_safe && !written.failures.is_empty();
        written
    }
}

impl<'a> Written<'a> {
    fn note(&mut self, output: &'a Output, outcome: Outcome<()>) {
        match outcome {
            Ok(()) => self.saved.push(output.path()),
            Err(failure) => self.failures.push(failure),
        }
    }
}
