//! The nodes that a list of edges names.

use std::borrow::Cow;

use rustc_hash::FxHashMap;
use unicode_normalization::{UnicodeNormalization, is_nfc};

use super::counts::Counts;
use crate::circuit::Edge;
use crate::error::{Error, Result};

use crate::formats::listed_edges::check_declared_size;
use crate::formats::text::quoted;
use crate::problem::MAX_WHOLE;

/// Numbered nodes in the order of their numbers, or named ones in order of appearance.
pub struct Nodes {
    pub size: usize,
    /// The ends of each row.
    pub pairs: Vec<Edge>,
    pub numbers: Option<Vec<i64>>,
    pub labels: Option<Vec<String>>,
}

impl Nodes {
    /// `names` has the two ends of each edge. A node that is counted exists, with or without an edge.
    pub fn read<'a>(
        names: impl Iterator<Item = &'a str> + Clone,
        counts: Counts,
        doubts: &mut Vec<Error>,
    ) -> Result<Self> {
        let paired = |nodes: &[u32]| nodes.chunks(2).map(|pair| (pair[0], pair[1])).collect();
        let listed: Option<Vec<i64>> = names.clone().map(node_number).collect();
        if let Some(listed) = listed.filter(|_| names.clone().any(|name| name.parse::<i64>().is_ok())) {
            let (nodes, numbers) = by_number(&listed, counts.nodes)?;
            counts.check(counts.nodes, numbers.len(), "nodes")?;
            return Ok(Self { size: numbers.len(), pairs: paired(&nodes), numbers: Some(numbers), labels: None });
        }
        let (nodes, labels) = by_name(names);
        let words: Vec<&String> = labels.iter().filter(|name| node_number(name).is_none()).take(3).collect();
        if (1..=2).contains(&words.len()) && labels.len() > 3 * words.len() {
            doubts.push(Error::new(format!("{} is read as a node, though most nodes are numbers", quoted(words[0]))));
        }
        let mut spellings = FxHashMap::default();
        if let Some((a, b)) = labels.iter().find_map(|name| Some((spellings.insert(name.to_lowercase(), name)?, name)))
        {
            doubts.push(Error::new(format!("{} and {} are read as two nodes", quoted(a), quoted(b))));
        }
        counts.check(counts.nodes, labels.len(), "nodes")?;
        Ok(Self { size: labels.len(), pairs: paired(&nodes), numbers: None, labels: Some(labels) })
    }
}

/// pandas writes `2.0` in a column that has once held a missing value, and `2` in the other.
fn node_number(name: &str) -> Option<i64> {
    let as_real = || name.parse::<f64>().ok().filter(|real| real.fract() == 0.0 && real.abs() < MAX_WHOLE);
    name.parse().ok().or_else(|| as_real().map(|real| real as i64))
}

fn by_number(listed: &[i64], counted: Option<usize>) -> Result<(Vec<u32>, Vec<i64>)> {
    let (first, size) = (i64::from(!listed.contains(&0)), counted.unwrap_or(0));
    check_declared_size(size, listed.len() / 2)?;
    let all = first..first + size as i64;
    let mut distinct = if listed.iter().all(|number| all.contains(number)) { all.collect() } else { listed.to_vec() };
    distinct.sort_unstable();
    distinct.dedup();
    Ok((listed.iter().map(|number| distinct.partition_point(|other| other < number) as u32).collect(), distinct))
}

/// Names that differ only in Unicode's form are one node, which keeps its first spelling.
fn by_name<'a>(names: impl Iterator<Item = &'a str>) -> (Vec<u32>, Vec<String>) {
    let (mut known, mut distinct) = (FxHashMap::default(), Vec::new());
    let node = |name: &'a str| {
        let composed = if name.is_ascii() || is_nfc(name) { Cow::Borrowed(name) } else { name.nfc().collect() };
        *known.entry(composed).or_insert_with(|| {
            distinct.push(name.to_owned());
            distinct.len() as u32 - 1
        })
    };
    (names.map(node).collect(), distinct)
}
