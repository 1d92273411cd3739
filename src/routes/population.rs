//! The results of earlier anneals, and children that have the routes of one around a stop, and those of another elsewhere
//! (after Nagata and Kobayashi 2010).

use ordered_float::OrderedFloat;
use rand::Rng;

use super::instance::Instance;
use super::task::Found;
use crate::control::Random;

/// Plans that keep every rule.
#[derive(Debug)]
pub struct Population {
    plans: Vec<Found>,
    size: usize,
}

impl Population {
    /// With room for so many.
    pub fn new(size: usize) -> Self {
        Self { plans: Vec::new(), size }
    }

    /// Adds a plan. If there is no room, it takes the place of the most similar, if it beats that.
    pub fn add(&mut self, instance: &Instance, found: &Found) {
        let mut beside = vec![[instance.stops; 2]; instance.stops as usize];
        for pair in found.routes.iter().flat_map(|route| route.windows(2)) {
            (beside[pair[0] as usize][1], beside[pair[1] as usize][0]) = (pair[1], pair[0]);
        }
        let common = |plan: &Found| {
            let pairs = plan.routes.iter().flat_map(|route| route.windows(2));
            pairs.filter(|pair| beside[pair[0] as usize].contains(&pair[1])).count()
        };
        if self.plans.len() < self.size {
            self.plans.push(found.clone());
        } else if let Some(twin) =
            self.plans.iter_mut().max_by_key(|plan| common(plan)).filter(|twin| found.value.beats(twin.value))
        {
            twin.clone_from(found);
        }
    }

    /// Whether it has two plans.
    pub fn has_parents(&self) -> bool {
        self.plans.len() > 1
    }

    /// Routes that may lack some stops. None without two parents.
    pub fn child(&self, instance: &Instance, random: &mut Random) -> Option<Vec<Vec<u32>>> {
        let count = self.has_parents().then_some(self.plans.len())?;
        let [a, b] = [(); 2].map(|()| random.random_range(0..count));
        let first = if self.plans[a].value.beats(self.plans[b].value) { a } else { b };
        let [mother, father] =
            [first, first + random.random_range(1..count)].map(|index| &self.plans[index % count].routes);
        let centre = random.random_range(0..instance.stops);
        let mut routes: Vec<Vec<u32>> = father.iter().filter(|route| !route.is_empty()).cloned().collect();
        routes.sort_by_cached_key(|route| {
            OrderedFloat(route.iter().map(|&stop| instance.weights.get(centre, stop)).sum::<f64>() / route.len() as f64)
        });
        routes.truncate(random.random_range(1..=routes.len().div_ceil(2).max(1)));
        let mut is_taken = vec![false; instance.stops as usize];
        routes.iter().flatten().for_each(|&stop| is_taken[stop as usize] = true);
        // As many of the mother's routes go as have come: those that have lost most.
        let rest = |route: &Vec<u32>| {
            (Vec::from_iter(route.iter().copied().filter(|&stop| !is_taken[stop as usize])), route.len())
        };
        let mut rests: Vec<(Vec<u32>, usize)> = mother.iter().filter(|route| !route.is_empty()).map(rest).collect();
        rests.sort_by_key(|(rest, size)| OrderedFloat(rest.len() as f64 / *size as f64));
        let gone = routes.len();
        routes.extend(rests.into_iter().skip(gone).map(|(rest, _)| rest));
        Some(routes)
    }
}
