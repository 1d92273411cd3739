//! Weights in tiers: multiples of a penalty, and a rest that a whole tour cannot add up to one penalty.
//!
//! Two tours then compare by how many penalties they have, and only then by their rest. Any smaller penalty that still
//! outweighs the rest orders all tours alike, and leaves the search's integers more digits for the rest.

/// The lightest weight of a tier may be up to this many penalties.
const MAX_PARTS: u32 = 12;
const MAX_TIERS: usize = 8;

/// A penalty, and the power of two that stands for it.
#[derive(Debug, Clone, Copy)]
struct Tier {
    penalty: f64,
    lightened: f64,
    /// The greatest magnitude of what it leaves.
    rest: f64,
}

/// The penalties of a problem, the heaviest first.
#[derive(Debug, Clone, Default)]
pub struct Tiers {
    tiers: Vec<Tier>,
    /// The greatest magnitude of a weight, before and after it is lightened.
    pub heaviest: f64,
    pub heaviest_lightened: f64,
    /// About the median magnitude of the weights that are lightest.
    pub usual: f64,
}

impl Tiers {
    /// For weights that stay as they are.
    pub fn none(heaviest: f64) -> Self {
        Self { tiers: Vec::new(), heaviest, heaviest_lightened: heaviest, usual: heaviest }
    }

    /// Those of finite `weights`. `gap` is four times the number of steps in a tour.
    pub fn of(weights: impl Iterator<Item = f64> + Clone, gap: f64, are_whole: bool) -> Self {
        let mut found = Self::default();
        while found.tiers.len() < MAX_TIERS {
            let rests = weights.clone().map(|weight| found.split(weight).1);
            let groups = groups(rests.clone(), gap);
            let (Some(bottom), Some(top)) = (groups.first(), groups.last()) else { break };
            let rest_of = |penalty: f64| {
                let mut rests = rests.clone().map(|rest| (rest - (rest / penalty).round() * penalty).abs());
                let rest =
                    rests.try_fold(0.0, |most: f64, rest| (4.0 * gap * rest < penalty).then_some(most.max(rest)))?;
                (rest > 0.0).then_some(Tier { penalty, lightened: penalty, rest })
            };
            // Among real weights of one size, a rest would be the noise of binary fractions.
            let penalties = (1..=MAX_PARTS).map(|parts| top.least / f64::from(parts));
            let tier = penalties
                .filter(|penalty| if are_whole { penalty.fract() == 0.0 } else { groups.len() > 1 })
                .find_map(rest_of);
            if found.tiers.is_empty() {
                (found.heaviest, found.usual) = (top.greatest, bottom.median);
            }
            let Some(tier) = tier else { break };
            found.tiers.push(tier);
        }
        found.lighten(gap);
        found
    }

    /// Whether any weight changes.
    pub fn is_empty(&self) -> bool {
        self.tiers.is_empty()
    }

    /// The greatest magnitude of a weight without penalties.
    pub fn ordinary(&self) -> f64 {
        self.tiers.last().map_or(self.heaviest, |tier| tier.rest)
    }

    /// Gives up the lowest tier if its penalty would be lighter than `least`, and says so.
    pub fn drop_lighter(&mut self, least: f64, gap: f64) -> bool {
        let is_dropped = self.tiers.pop_if(|tier| tier.lightened < least).is_some();
        self.lighten(gap);
        is_dropped
    }

    /// A weight with the lighter penalties.
    pub fn lightened(&self, weight: f64) -> f64 {
        let (penalties, rest) = self.split(weight);
        penalties + rest
    }

    /// The number of each penalty, that penalty, and what is left of a length in which weights were multiplied by
    /// `scale`. A lower bound stays one.
    pub fn restored(&self, mut length: i64, scale: f64) -> (Vec<(i64, f64)>, i64) {
        let count = |tier: &Tier| {
            let step = (tier.lightened * scale) as i64;
            let count = length.saturating_add(step / 2).div_euclid(step);
            // No tour's rest is beyond a quarter of a step, and its rounding.
            length = length.saturating_sub(count.saturating_mul(step)).clamp(-step / 3, step / 3);
            (count, tier.penalty)
        };
        (self.tiers.iter().map(count).collect(), length)
    }

    /// The lightened penalties in a weight, and its rest.
    fn split(&self, weight: f64) -> (f64, f64) {
        self.tiers.iter().fold((0.0, weight), |(penalties, rest), tier| {
            let count = if rest.abs() <= tier.rest { 0.0 } else { (rest / tier.penalty).round() };
            (penalties + count * tier.lightened, rest - count * tier.penalty)
        })
    }

    fn lighten(&mut self, gap: f64) {
        let mut lightened = self.ordinary();
        for index in (0..self.tiers.len()).rev() {
            let heaviest = index.checked_sub(1).map_or(self.heaviest, |above| self.tiers[above].rest);
            let tier = &mut self.tiers[index];
            tier.lightened = (gap * lightened).log2().ceil().exp2();
            lightened += (heaviest / tier.penalty).round() * tier.lightened;
        }
        self.heaviest_lightened = lightened;
    }
}

/// Magnitudes that no gap parts.
struct Group {
    least: f64,
    median: f64,
    greatest: f64,
}

/// The magnitudes other than 0, parted where one is more than `gap` times the next lighter. Ascending.
fn groups(weights: impl Iterator<Item = f64>, gap: f64) -> Vec<Group> {
    // For each binary exponent: the least, the greatest and their number.
    let mut classes = vec![(f64::INFINITY, 0.0, 0usize); 2048];
    weights.map(f64::abs).filter(|&magnitude| magnitude > 0.0).for_each(|magnitude| {
        let (least, greatest, count) = &mut classes[(magnitude.to_bits() >> 52) as usize];
        (*least, *greatest, *count) = (magnitude.min(*least), magnitude.max(*greatest), *count + 1);
    });
    classes.retain(|class| class.2 > 0);
    let group = |classes: &[(f64, f64, usize)]| {
        let mut left = classes.iter().map(|class| class.2).sum::<usize>().div_ceil(2);
        let middle = classes.iter().find(|class| {
            left = left.saturating_sub(class.2);
            left == 0
        });
        Group {
            least: classes[0].0,
            median: middle.map_or(0.0, |class| class.1),
            greatest: classes[classes.len() - 1].1,
        }
    };
    classes.chunk_by(|lighter, heavier| heavier.0 <= 4.0 * gap * lighter.1).map(group).collect()
}
