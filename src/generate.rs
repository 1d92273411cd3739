//! Families of random instances.

use std::io::{self, Write};

use rand::Rng;
use rand::seq::SliceRandom;
use rustc_hash::FxHashSet;

use crate::circuit::Edge;
use crate::control::{Random, random_for};
use crate::problem::MAX_NODES;

/// The side of the square in which points lie.
const SIDE: f64 = 1e6;
const CITIES_PER_CLUSTER: usize = 100;

/// A family of random instances.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Family {
    /// Points spread evenly over a square of side 1,000,000.
    Uniform,
    /// Points in normal clusters of about 100.
    Clustered,
    /// Random edges, added until every vertex has two.
    HittingTime,
    /// Every vertex chooses three neighbours.
    ThreeOut,
    /// A random graph in which every vertex has three edges.
    Cubic,
    /// Random arcs, added until every vertex has one in and one out.
    HittingTimeDirected,
    /// Every vertex chooses two successors and two predecessors.
    TwoInTwoOut,
}

impl Family {
    /// Every family.
    pub const ALL: &'static [Self] = &[
        Self::Uniform,
        Self::Clustered,
        Self::HittingTime,
        Self::ThreeOut,
        Self::Cubic,
        Self::HittingTimeDirected,
        Self::TwoInTwoOut,
    ];

    /// Its name on the command line.
    pub fn name(self) -> &'static str {
        match self {
            Self::Uniform => "uniform",
            Self::Clustered => "clustered",
            Self::HittingTime => "hitting-time",
            Self::ThreeOut => "3-out",
            Self::Cubic => "cubic",
            Self::HittingTimeDirected => "hitting-time-directed",
            Self::TwoInTwoOut => "2-in-2-out",
        }
    }

    /// Writes an instance with `size` nodes as a TSPLIB file. The same seed gives the same file.
    /// Fails with `InvalidInput` if the family has no instance of that size.
    pub fn write(self, size: usize, seed: u64, out: impl Write) -> io::Result<()> {
        let least = if matches!(self, Self::Uniform | Self::Clustered) { 1 } else { 4 };
        if !(least..=MAX_NODES).contains(&size) || (self == Self::Cubic && size % 2 == 1) {
            let even = if self == Self::Cubic { "an even number of " } else { "" };
            let cause = format!("{} needs {even}{least} to {MAX_NODES} nodes, not {size}", self.name());
            return Err(io::Error::new(io::ErrorKind::InvalidInput, cause));
        }
        let (mut out, random) = (io::BufWriter::with_capacity(1 << 16, out), &mut random_for(seed, 0));
        writeln!(out, "NAME : {}-{size}-{seed}", self.name())?;
        let size = size as u32;
        match self {
            Self::Uniform => write_points(&mut out, size, || uniform_point(random)),
            Self::Clustered => {
                let centres: Vec<[f64; 2]> =
                    (0..(size as usize / CITIES_PER_CLUSTER).max(1)).map(|_| uniform_point(random)).collect();
                let spread = SIDE / f64::from(size).sqrt();
                // Twelve uniform numbers sum to a near-normal one, by arithmetic that is the same everywhere.
                let normal = |random: &mut Random| (0..12).map(|_| random.random::<f64>()).sum::<f64>() - 6.0;
                write_points(&mut out, size, || {
                    centres[random.random_range(0..centres.len())].map(|centre| centre + spread * normal(random))
                })
            }
            Self::HittingTime => write_graph(&mut out, size, "HCP", &hitting_time(size, false, random)),
            Self::ThreeOut => {
                let mut edges: Vec<Edge> =
                    choices(size, 3, random).into_iter().map(|(a, b)| (a.min(b), a.max(b))).collect();
                write_graph(&mut out, size, "HCP", distinct(&mut edges))
            }
            Self::Cubic => write_graph(&mut out, size, "HCP", &cubic(size, random)),
            Self::HittingTimeDirected => write_graph(&mut out, size, "DHCP", &hitting_time(size, true, random)),
            Self::TwoInTwoOut => {
                let mut arcs = choices(size, 2, random);
                arcs.extend(choices(size, 2, random).into_iter().map(|(a, b)| (b, a)));
                write_graph(&mut out, size, "DHCP", distinct(&mut arcs))
            }
        }?;
        out.write_all(b"EOF\n")?;
        out.flush()
    }
}

crate::spelling::spelled_by_name!(Family, "family");

fn uniform_point(random: &mut Random) -> [f64; 2] {
    [(); 2].map(|()| SIDE * random.random::<f64>())
}

fn hitting_time(size: u32, directed: bool, random: &mut Random) -> Vec<Edge> {
    // What each vertex still lacks: two edges, or an arc out and an arc in.
    let mut lacking = vec![if directed { [1u8, 1] } else { [2, 0] }; size as usize];
    let (mut total, mut seen, mut edges) = (2 * u64::from(size), FxHashSet::default(), Vec::new());
    while total > 0 {
        let (a, b) = (random.random_range(0..size), random.random_range(0..size));
        if a != b && seen.insert(if directed { (a, b) } else { (a.min(b), a.max(b)) }) {
            edges.push((a, b));
            for (vertex, side) in [(a, 0), (b, usize::from(directed))] {
                let lack = &mut lacking[vertex as usize][side];
                total -= u64::from(*lack > 0);
                *lack = lack.saturating_sub(1);
            }
        }
    }
    edges
}

/// From each vertex, arcs to `count` others.
fn choices(size: u32, count: usize, random: &mut Random) -> Vec<Edge> {
    let mut arcs: Vec<Edge> = Vec::with_capacity(size as usize * count);
    for a in 0..size {
        let first = arcs.len();
        while arcs.len() < first + count {
            let arc = (a, random.random_range(0..size));
            if arc.1 != a && !arcs[first..].contains(&arc) {
                arcs.push(arc);
            }
        }
    }
    arcs
}

/// Pairs three stubs a vertex at random, until no pair is a loop or a repeat: about one try in seven.
fn cubic(size: u32, random: &mut Random) -> Vec<Edge> {
    let mut stubs: Vec<u32> = (0..3 * size).map(|stub| stub / 3).collect();
    loop {
        stubs.shuffle(random);
        let mut edges: Vec<Edge> = stubs.chunks(2).map(|pair| (pair[0].min(pair[1]), pair[0].max(pair[1]))).collect();
        if edges.iter().all(|(a, b)| a != b) && distinct(&mut edges).len() == stubs.len() / 2 {
            return edges;
        }
    }
}

fn distinct(edges: &mut Vec<Edge>) -> &[Edge] {
    edges.sort_unstable();
    edges.dedup();
    edges
}

fn write_points(out: &mut impl Write, size: u32, mut point: impl FnMut() -> [f64; 2]) -> io::Result<()> {
    writeln!(out, "TYPE : TSP\nDIMENSION : {size}\nEDGE_WEIGHT_TYPE : EUC_2D\nNODE_COORD_SECTION")?;
    (1..=size).try_for_each(|node| {
        let [x, y] = point().map(|value| value as i64);
        writeln!(out, "{node} {x} {y}")
    })
}

fn write_graph(out: &mut impl Write, size: u32, kind: &str, edges: &[Edge]) -> io::Result<()> {
    writeln!(out, "TYPE : {kind}\nDIMENSION : {size}\nEDGE_DATA_FORMAT : EDGE_LIST\nEDGE_DATA_SECTION")?;
    edges.iter().try_for_each(|(a, b)| writeln!(out, "{} {}", a + 1, b + 1))?;
    out.write_all(b"-1\n")
}
