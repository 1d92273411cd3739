//! What is on board: the columns `demand` and `load`, and what the stops that are done have taken on.

use crate::error::{Error, Result};
use crate::problem::components::Components;
use crate::problem::{Length, Problem, Table, loosened};

/// Puts on board what the rows that are done have taken on. `loads` and the `pairs` of the order go by row.
///
/// A single vehicle has all of it when it leaves. Of several, the one that has a parcel is the one that delivers it.
pub fn carry(problem: &mut Problem, table: &Table, loads: &[Option<f64>], pairs: &[(usize, usize)]) -> Result<()> {
    let (rules, mut groups) = (&mut problem.rules, Components::new(table.len()));
    pairs.iter().for_each(|&(a, b)| _ = groups.unite(a as u32, b as u32));
    let mut carried = vec![0.0; table.len()];
    table.done.iter().for_each(|&row| carried[groups.find(row as u32) as usize] += loads[row].unwrap_or(0.0));
    let whole: f64 = carried.iter().map(|load| load.abs()).sum();
    if rules.vehicles() > 1 && whole > 0.0 {
        rules.demand.resize(rules.load.len(), 0.0);
        for (node, (load, demand)) in rules.load.iter_mut().zip(&mut rules.demand).enumerate() {
            let carried = &mut carried[groups.find(table.row_of(node) as u32) as usize];
            let left_here = carried.min(-*load).max(0.0);
            (*carried, *load, *demand) = (*carried - left_here, *load + left_here, *demand + left_here);
        }
    }
    let (rest, depot) = (carried.iter().sum::<f64>(), rules.depot());
    let (amount, noise) = (Length::Real(rest.abs()), loosened(whole) - whole);
    if rest + rules.load[depot] < -noise {
        Err(table.placed(Error::new(format!("the stops that are done have left {amount:#} more than was taken on"))))
    } else if rules.vehicles() > 1 && rest.abs() > noise {
        let cause = format!(
            "the stops that are done have taken on {amount:#} for no later stop, on a vehicle that is not known"
        );
        Err(table.placed(Error::new(cause).give("vehicles", "1")))
    } else {
        rules.load[depot] = (rules.load[depot] + rest).max(0.0);
        Ok(())
    }
}
