//! Problems, and what can be asked of them.

use std::error::Error;
use std::path::{Path, PathBuf};

use hamtour::cli::Output;
use hamtour::draw::Plot;
use hamtour::{ReadOptions, Status, TourFormat, crew};
use numpy::{PyArray1, PyReadonlyArray1, PyReadonlyArray2, PyUntypedArrayMethods};
use pyo3::exceptions::{PyOSError, PyValueError};
use pyo3::prelude::*;

use crate::border::{Given, Nodes, Number, array, bad, detached, guarded, named, positions, refused, spelled};
use crate::rules::{Limits, Plan, Rules, Table, Value, table};

/// Points, a matrix or a graph.
#[pyclass(frozen, module = "hamtour._native")]
pub struct Problem(pub hamtour::Problem);

#[pymethods]
impl Problem {
    #[staticmethod]
    fn from_points(points: PyReadonlyArray2<f64>, metric: &str) -> PyResult<Self> {
        let (metric, values) = (metric.parse().map_err(refused)?, points.as_slice()?);
        made(|| hamtour::Problem::from_coordinates(values, points.shape()[1], metric))
    }

    #[staticmethod]
    fn from_matrix(matrix: PyReadonlyArray2<f64>) -> PyResult<Self> {
        let rows: Vec<&[f64]> = matrix.as_slice()?.chunks(matrix.shape()[1].max(1)).collect();
        made(|| hamtour::Problem::from_matrix(&rows))
    }

    /// `ends` has two entries an edge.
    #[staticmethod]
    fn from_edges(size: usize, ends: Given, weights: Option<PyReadonlyArray1<f64>>, directed: bool) -> PyResult<Self> {
        let pairs = pairs(&ends)?;
        let weighted = |weights: PyReadonlyArray1<f64>| -> Vec<_> {
            pairs.iter().zip(weights.as_array()).map(|(&(a, b), &weight)| (a, b, weight)).collect()
        };
        made(|| match (weights.map(weighted), directed) {
            (None, false) => hamtour::Problem::from_edges(size, &pairs),
            (None, true) => hamtour::Problem::from_arcs(size, &pairs),
            (Some(edges), false) => hamtour::Problem::from_weighted_edges(size, &edges),
            (Some(arcs), true) => hamtour::Problem::from_weighted_arcs(size, &arcs),
        })
    }

    /// An empty `no_edge` takes every number for a weight. The `role` is `stops`, `matrix` or `network`, if the file is
    /// one of two.
    #[staticmethod]
    #[pyo3(signature = (content, name, format, metric, directed, columns, separator, decimal, no_edge, sheet, role=None))]
    #[allow(clippy::too_many_arguments)]
    fn read(
        py: Python<'_>,
        content: &[u8],
        name: &str,
        format: Option<&str>,
        metric: Option<&str>,
        directed: bool,
        columns: Vec<String>,
        separator: Option<&str>,
        decimal: Option<&str>,
        no_edge: Option<Vec<f64>>,
        sheet: Option<&str>,
        role: Option<&str>,
    ) -> PyResult<Self> {
        let mut options = ReadOptions::new().directed(directed).columns(columns);
        if let Some(format) = format {
            options = options.format(format.parse().map_err(refused)?);
        }
        if let Some(metric) = metric {
            options = options.metric(metric.parse().map_err(refused)?);
        }
        if let Some(separator) = separator {
            options = options.separator(hamtour::cli::separator(separator).map_err(|cause| bad("separator", cause))?);
        }
        if let Some(decimal) = decimal {
            options = options.decimal_comma(named("decimal", decimal, &[("point", false), ("comma", true)])?);
        }
        if let Some(values) = no_edge {
            options = values.into_iter().fold(options.every_number_is_a_weight(), ReadOptions::no_edge);
        }
        options = sheet.into_iter().fold(options, ReadOptions::sheet);
        detached(py, || {
            made(|| match role {
                Some("matrix") => options.read_matrix(content, name),
                Some("network") => options.read_network(content, name),
                _ => options.stops(role.is_some()).read_from(content, name),
            })
        })
    }

    fn with_matrix(&self, py: Python<'_>, matrix: &Self) -> PyResult<Self> {
        detached(py, || made(|| self.0.clone().with_matrix(&matrix.0)))
    }

    fn with_network(&self, py: Python<'_>, network: &Self) -> PyResult<Self> {
        detached(py, || made(|| self.0.clone().with_network(&network.0)))
    }

    fn with_unit(&self, unit: &str) -> PyResult<Self> {
        made(|| self.0.clone().with_unit(unit))
    }

    fn ignore(&self, column: &str) -> PyResult<Self> {
        made(|| self.0.clone().ignore(column))
    }

    fn with_place(&self, place: [f64; 2], name: &str) -> PyResult<(Self, usize)> {
        guarded(|| self.0.clone().with_place(place, name).map(|(problem, node)| (Self(problem), node)).map_err(refused))
    }

    fn skip_done<'py>(&self, py: Python<'py>, ends: Vec<usize>) -> PyResult<(Self, Nodes<'py>)> {
        let (problem, left) = guarded(|| self.0.clone().skip_done(&ends).map_err(refused))?;
        Ok((Self(problem), array(py, &left)))
    }

    fn with_labels(&self, labels: Vec<String>) -> PyResult<Self> {
        made(|| self.0.clone().with_labels(labels))
    }

    fn with_fixed_edges(&self, ends: Given) -> PyResult<Self> {
        let pairs = pairs(&ends)?;
        made(|| self.0.clone().with_fixed_edges(&pairs))
    }

    fn with_rules(&self, rules: Rules) -> PyResult<Self> {
        made(|| rules.added_to(self.0.clone()))
    }

    fn under(&self, limits: Limits) -> PyResult<Option<Self>> {
        guarded(|| Ok(limits.applied_to(&self.0).map_err(refused)?.map(Self)))
    }

    fn table(&self, py: Python<'_>, tour: Given, open: bool) -> PyResult<Table> {
        let tour = positions(&tour)?;
        detached(py, || self.0.table(&tour, open).map(table).map_err(refused))
    }

    fn joined<'py>(&self, py: Python<'py>, routes: Vec<Vec<usize>>) -> Nodes<'py> {
        array(py, &self.0.tour_of(&routes))
    }

    fn plan(&self, py: Python<'_>, tour: Given) -> PyResult<Plan> {
        let tour = positions(&tour)?;
        detached(py, || self.0.plan(&tour, false).map(Plan::from).map_err(refused))
    }

    #[getter]
    fn rules(&self) -> Vec<&'static str> {
        self.0.rules()
    }

    #[getter]
    fn is_open(&self) -> bool {
        self.0.is_open()
    }

    fn with_stops(&self, py: Python<'_>, stops: Given) -> PyResult<Self> {
        let stops = positions(&stops)?;
        detached(py, || made(|| self.0.clone().with_stops(&stops)))
    }

    #[getter]
    fn size(&self) -> usize {
        self.0.size()
    }

    #[getter]
    fn name(&self) -> &str {
        self.0.name()
    }

    #[getter]
    fn kind(&self) -> &str {
        self.0.kind().name()
    }

    #[getter]
    fn reading(&self) -> &str {
        self.0.reading()
    }

    #[getter]
    fn unit(&self) -> Option<&str> {
        self.0.unit()
    }

    #[getter]
    fn labels(&self) -> Option<&[String]> {
        self.0.labels()
    }

    #[getter]
    fn numbers<'py>(&self, py: Python<'py>) -> Nodes<'py> {
        PyArray1::from_iter(py, (0..self.0.size()).map(|node| self.0.number(node)))
    }

    #[getter]
    fn warnings(&self) -> Vec<String> {
        self.0.doubts().iter().map(spelled).collect()
    }

    #[getter]
    fn warnings_about_rules(&self) -> Vec<String> {
        self.0.doubts_about_rules().iter().map(spelled).collect()
    }

    #[getter]
    fn has_places(&self) -> bool {
        self.0.position(0).is_some()
    }

    #[getter]
    fn fingerprint(&self) -> u64 {
        crew::fingerprint(&self.0)
    }

    #[getter]
    fn has_regions(&self) -> bool {
        crew::divides(&self.0)
    }

    /// Row by row. A missing edge is infinite.
    fn matrix<'py>(&self, py: Python<'py>) -> Bound<'py, PyArray1<f64>> {
        let size = self.0.size();
        let weight = |cell: usize| self.0.weight(cell / size, cell % size).unwrap_or(f64::INFINITY);
        PyArray1::from_iter(py, (0..size * size).map(weight))
    }

    fn find(&self, keyword: &str, name: &str) -> PyResult<usize> {
        hamtour::cli::node(&self.0, keyword, name).map_err(PyValueError::new_err)
    }

    fn doubt_about(&self, name: &str) -> Option<String> {
        self.0.doubt_about(name).as_ref().map(spelled)
    }

    fn measure(&self, py: Python<'_>, tour: Given, open: bool) -> PyResult<Number> {
        let tour = positions(&tour)?;
        detached(py, || self.0.measure(&tour, open).map(Number::from).map_err(refused))
    }

    fn walk<'py>(&self, py: Python<'py>, tour: Given, open: bool) -> PyResult<Option<Nodes<'py>>> {
        let tour = positions(&tour)?;
        Ok(detached(py, || Ok(self.0.walk(&tour, open)))?.map(|walk| array(py, &walk)))
    }

    /// The names of the nodes on a walk, or else their numbers.
    fn walk_labels(&self, py: Python<'_>, tour: Given, open: bool) -> PyResult<Option<Vec<Value>>> {
        let (tour, Some(roads)) = (positions(&tour)?, self.0.network()) else { return Ok(None) };
        let label = |node: usize| {
            roads
                .labels()
                .map_or(Value::Number(Number::Whole(roads.number(node))), |labels| Value::Text(labels[node].clone()))
        };
        detached(py, || Ok(self.0.walk(&tour, open).map(|walk| walk.into_iter().map(label).collect())))
    }

    fn read_tour<'py>(&self, py: Python<'py>, path: PathBuf) -> PyResult<Nodes<'py>> {
        Ok(array(py, &detached(py, || self.0.read_tour(path).map_err(refused))?))
    }

    fn read_tour_from<'py>(&self, py: Python<'py>, content: &[u8], name: &str) -> PyResult<Nodes<'py>> {
        Ok(array(py, &detached(py, || self.0.read_tour_from(content, name).map_err(refused))?))
    }

    fn read_start<'py>(&self, py: Python<'py>, path: PathBuf, ends: [Option<usize>; 2]) -> PyResult<Listed<'py>> {
        listed(py, || self.0.read_start(path, ends))
    }

    fn read_stops<'py>(&self, py: Python<'py>, path: PathBuf) -> PyResult<Listed<'py>> {
        listed(py, || self.0.read_stops_and_doubts(path))
    }

    fn check_format(&self, path: PathBuf) -> PyResult<()> {
        format_of(&path).check(&self.0).map_err(refused)
    }

    fn save(&self, py: Python<'_>, tour: Given, open: bool, path: PathBuf) -> PyResult<()> {
        let (tour, format) = (positions(&tour)?, format_of(&path));
        detached(py, || write_to(&path, |output| output.write(true, |out| self.0.write_tour(&tour, open, format, out))))
    }

    /// Writes the picture to `path`, or without one returns it as an SVG.
    #[allow(clippy::too_many_arguments)]
    fn plot(
        &self,
        py: Python<'_>,
        tour: Given,
        open: bool,
        status: &str,
        lower_bound: Option<f64>,
        history: Vec<(f64, f64, Option<f64>)>,
        path: Option<PathBuf>,
    ) -> PyResult<String> {
        let statuses = [Status::Tour, Status::Optimal, Status::Circuit].map(|status| (status.name(), status));
        let (tour, status, mut picture) = (positions(&tour)?, named("status", status, &statuses)?, Vec::new());
        let plot = Plot::new(&self.0, &tour, open).status(status, lower_bound).history(&history);
        detached(py, || match path {
            Some(path) => write_to(&path, |output| output.write_plot(&plot)),
            None => Ok(plot.svg(&mut picture)?),
        })?;
        Ok(String::from_utf8_lossy(&picture).into_owned())
    }
}

/// Refuses a path that cannot be written.
#[pyfunction]
pub fn check_output(path: PathBuf) -> PyResult<()> {
    write_to(&path, |_| Ok(()))
}

/// Replaces a file, whole or not at all.
#[pyfunction]
pub fn write_output(py: Python<'_>, path: PathBuf, text: &str) -> PyResult<()> {
    detached(py, || write_to(&path, |output| output.write(false, |out| out.write_all(text.as_bytes()))))
}

fn write_to(path: &Path, write: impl FnOnce(Output) -> Result<(), Box<dyn Error>>) -> PyResult<()> {
    let written = Output::check_all([Some(path)], &[]).and_then(|[output]| output.map_or(Ok(()), write));
    written.map_err(|error| PyOSError::new_err(error.to_string()))
}

fn format_of(path: &Path) -> TourFormat {
    TourFormat::of_path(path).unwrap_or(TourFormat::Tsplib)
}

/// Nodes from a file, and the warnings about them.
type Listed<'py> = (Nodes<'py>, Vec<String>);

fn listed(
    py: Python<'_>,
    read: impl FnOnce() -> Result<(Vec<usize>, Vec<hamtour::Error>), hamtour::Error> + Send,
) -> PyResult<Listed<'_>> {
    let (nodes, doubts) = detached(py, || read().map_err(refused))?;
    Ok((array(py, &nodes), doubts.iter().map(spelled).collect()))
}

fn made(make: impl FnOnce() -> Result<hamtour::Problem, hamtour::Error>) -> PyResult<Problem> {
    guarded(|| make().map(Problem).map_err(refused))
}

fn pairs(ends: &Given) -> PyResult<Vec<(usize, usize)>> {
    Ok(positions(ends)?.as_chunks().0.iter().map(|&[a, b]| (a, b)).collect())
}
