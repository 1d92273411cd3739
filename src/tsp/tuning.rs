//! Every tuned constant of the search for tours. None of them decides whether a result is right.

/// How hard a descent looks.
#[derive(Debug, Clone, Copy)]
pub struct Effort {
    /// How many moves are followed at the first levels of a chain; below them, one.
    pub breadths: [usize; 3],
    /// The first levels, at which 3-cycles compete with rotations.
    pub three_cycle_levels: usize,
    /// The most moves in a chain.
    pub levels: usize,
}

impl Effort {
    /// Lin and Kernighan's chains of rotations, where they are the whole search.
    pub const THOROUGH: Self = Self { breadths: [5, 3, 2], three_cycle_levels: 0, levels: 25 };
    /// Short chains of rotations. Recombination mends their faults more cheaply than longer ones would.
    pub const QUICK: Self = Self { breadths: [3, 1, 1], three_cycle_levels: 0, levels: 6 };
    /// Shorter and broader, for the many members of a population.
    pub const MEMBER: Self = Self { breadths: [4, 1, 1], levels: 4, ..Self::QUICK };
    /// Section 1.7's good 3-cycles too, alone or followed by rotations.
    pub const GOOD_MOVES: Self = Self { breadths: [3, 2, 1], three_cycle_levels: 1, levels: 7 };
    /// For the few chains that start at a missing edge. Most of them end at another.
    pub const MENDING: Self = Self { breadths: [5, 4, 3], three_cycle_levels: 2, levels: 12 };
}

/// How an ascent steps.
#[derive(Debug, Clone, Copy)]
pub struct StepRule {
    /// In median edges.
    pub first_step: f64,
    /// The weight of the newest subgradient in the direction.
    pub share: f64,
    /// The step's growth after a success that turned against the direction.
    pub growth: f64,
    /// The failures after which the step shrinks.
    pub patience: usize,
}

impl StepRule {
    /// Gets most of the way in a few dozen steps.
    pub const QUICK: Self = Self { first_step: 0.1, share: 0.15, growth: 1.0, patience: 10 };
    /// Gets further in thousands.
    pub const THOROUGH: Self = Self { first_step: 0.5, share: 0.04, growth: 1.1, patience: 12 };
    /// The same for arborescences, whose steps are dearer.
    pub const DIRECTED: Self = Self { first_step: 0.2, share: 0.09, patience: 7, ..Self::THOROUGH };
}

/// The constants, in the order of the search.
pub struct Tuning;

/// Candidates and first tours.
impl Tuning {
    /// How many of a city's neighbours the descent tries. More find more moves, each more slowly.
    pub const CANDIDATES: usize = 6;
    /// The neighbours in a matrix are sure to be found in this many seconds for each cell.
    pub const NEIGHBOUR_SECONDS: f64 = 15e-9;
    /// The neighbours of each city that the first greedy pass sorts; later passes see to the rest.
    pub const GREEDY_WIDTH: usize = 4;
    /// Up to this many ends of paths, trying all pairs is quicker than finding neighbours.
    pub const FEW_ENDS: usize = 48;
    /// The noise with which a level's paths are chosen.
    pub const LEVEL_NOISE: f32 = 0.5;
    /// On a larger level, folding a chain in takes so long that the regions do its work sooner.
    pub const MAX_DESCENDED_LEVEL: usize = 200_000;
}

/// Descent and kicks.
impl Tuning {
    /// A kick starts at the longest of this many edges.
    pub const KICK_SAMPLES: usize = 3;
    /// The random steps from neighbour to neighbour that lie between one cut and the next.
    pub const KICK_WALK: usize = 20;
    /// The parts without a clock, where their number must not depend on the threads.
    pub const UNTIMED_PARTS: usize = 8;
    /// The fewest cities in a part.
    pub const PART_CITIES: usize = 64;
}

/// Held–Karp ascents and the assignment.
impl Tuning {
    /// The most steps of an undirected ascent for a guide.
    pub const ASCENT_STEPS: usize = 60;
    /// The steps of an ascent for a bound between two looks at the complete graph.
    pub const ROUND_STEPS: usize = 60;
    /// An edge of more typical edges than this cuts a cluster off, which moves by this share of a step for each further one.
    pub const LEAST_GAP: f64 = 3.0;
    pub const CLUSTER_STEP: f64 = 0.2;
    /// The most pricings of a directed ascent for a guide, and the steps after each. It misleads until it has nearly converged.
    pub const PRICINGS: usize = 6;
    pub const DIRECTED_STEPS: usize = 40;
    pub const LEAST_DIRECTED_STEPS: usize = 20;
    /// The neighbours of each city that the sparse graph starts with.
    pub const ASCENT_WIDTH: usize = 6;
    /// The arcs out of each city that the sparse graph starts with, and that each pricing offers it.
    pub const FIRST_ARCS: usize = 6;
    pub const PRICED_ARCS: usize = 4;
    /// The least that makes an ascent worth its while, in seconds for each city.
    pub const LEAST_ASCENT_SECONDS: f64 = 2e-6;
    /// An assignment of more cities starts from the potentials of every so many.
    pub const SAMPLED_ASSIGNMENT: usize = 100;
    pub const SAMPLE_STEP: usize = 3;
    /// Each level keeps an assignment.
    pub const MAX_ASSIGNMENT_DEPTH: usize = 100;
}

/// Edge assembly.
impl Tuning {
    /// The entropy that a child pays for beyond what it costs, so that a hot population adopts only clear gains.
    pub const ENTROPY_MARGIN: f32 = 0.5;
    /// The cities at either end of a subtour's runs that a join is sought from.
    pub const JOIN_REACH: u32 = 60;
    /// The most cycles that are added to one, to make a block.
    pub const BLOCK_CYCLES: usize = 4;
    /// The neighbours of each city that a search of limited reach tries.
    pub const JOIN_WIDTH: usize = 5;
    /// The counters of a city. Cities that are close have close numbers, so its edges seldom share one; if they do, the
    /// population only seems less diverse than it is.
    pub const EDGE_COUNTERS: usize = 32;
    /// The noise in the first member's start, undirected and directed, and what each further member adds: a large
    /// population can use rare edges.
    pub const FIRST_NOISE: [f32; 2] = [0.25, 0.4];
    pub const NOISE_STEP: f32 = 0.005;
    pub const MAX_NOISE: f32 = 4.0;
    /// The members that start from light edges. Of the later ones, every other starts from α-nearness, where that is known.
    pub const LIGHT_MEMBERS: usize = 16;
    /// The share of a two-way population's members and generations that keep to the directed weights.
    pub const ONE_WAY_SHARE: f64 = 0.65;
    /// The share of the crossovers that trace their cycles finely.
    pub const FINE_SHARE: f64 = 0.3;
    /// Merging ends after this many donors in a row without a gain.
    pub const MERGE_PATIENCE: usize = 30;
    /// The first temperature, for each unit of the root of the members' number, of a plain and of a two-way population.
    /// It falls as a power of the budget that is left.
    pub const FIRST_TEMPERATURE: [f64; 2] = [0.15, 0.04];
    pub const COOLING_POWER: f64 = 3.0;
    /// Each generation without a gain takes a tenth off the temperature. When only this share is left, annealing ends.
    pub const LEAST_ACTIVITY: f64 = 0.1;
}

/// The schedule.
impl Tuning {
    /// The memory for the population of an instance that is searched whole, and of a region. Only long runs fill it.
    pub const WHOLE_BYTES: usize = 480_000_000;
    pub const REGION_BYTES: usize = 24_000_000;
    /// The most of a directed search that goes to the assignment, and to each of patching and branching on its cycles.
    pub const ASSIGNMENT_SHARE: f64 = 0.5;
    pub const BRANCH_SHARE: f64 = 0.2;
    /// The most of the budget that goes to an ascent, and to a directed one, whose steps are dearer.
    pub const ASCENT_SHARE: f64 = 0.12;
    pub const DIRECTED_SHARE: f64 = 0.3;
    /// On travel times a directed ascent converges slowly, and does harm in a budget of fewer seconds than this for each city.
    pub const TWO_WAY_ASCENT_SECONDS: f64 = 0.9e-3;
    /// Where stretches may be reversed, the share of the populations that keep their direction. Their members are dear,
    /// and do harm in a budget of fewer seconds than this for each step of the instance.
    pub const ONE_WAY_FIRST: f64 = 0.45;
    pub const ONE_WAY_SECONDS: f64 = 0.2e-6;
    /// The most of the budget that goes to section 1.7 before the populations, which mend the same faults.
    pub const GOOD_MOVES_SHARE: f64 = 0.01;
    /// The members of a small population, and the factor from each large one to the next.
    pub const FIRST_MEMBERS: usize = 32;
    pub const GROWTH: usize = 3;
    /// More members than this, or than a quarter of the cities, find nothing more.
    pub const AMPLE_MEMBERS: usize = 300;
    /// The most of the budget that a population's initialization and annealing take together.
    pub const POPULATION_SHARE: f64 = 0.85;
    /// Initialization that took more than this share of its allowance leaves no room for a larger population, and goes on instead.
    pub const LAST_SHARE: f64 = 0.125;
    /// What annealing gets for each second of a small population's initialization, undirected and directed, and the power of the members' number by which
    /// that grows.
    pub const ANNEALING_RATIO: [f64; 2] = [0.85, 1.7];
    pub const ANNEALING_POWER: f64 = 0.3;
    /// What the elites' annealing gets for each second of initialization, and so do the kicks.
    pub const ELITE_RATIO: f64 = 0.3;
    /// What small populations get for each second that a large one took.
    pub const RESTART_RATIO: f64 = 2.0;
    /// The elites of earlier populations that are kept, to be merged with later ones.
    pub const ELITES: usize = 30;
}

/// Regions.
impl Tuning {
    pub const REGION_CITIES: usize = 8000;
    /// The core-seconds for each city of the first sweep and of the longest. New borders mend what the old ones hid.
    pub const SWEEP_SECONDS: [f64; 2] = [60e-6, 3e-3];
    /// The share of the coarse pass on either side of a sweep.
    pub const COARSE_SHARE: f64 = 0.02;
    /// The pairs of cities among which a cut looks for its direction. More give rounder cells, which
    /// differ less from one sweep to the next.
    pub const DIRECTION_SAMPLES: usize = 12;
    /// The cities that a coarse region has for each of its long edges.
    pub const CITIES_PER_LONG_EDGE: usize = 12;
    /// The waves of a sweep. More keep the regions of each further apart, and only a later wave can search the seam between
    /// two regions; but each costs a pass over the tour.
    pub const MIN_WAVES: usize = 4;
    pub const MAX_WAVES: usize = 8;
    /// The steps from neighbour to neighbour by which a region reaches into those that are done.
    pub const OVERLAP: usize = 5;
    /// A join this close to the changed edges is taken if it costs nothing; else the whole subtour is searched.
    pub const WAVE_JOIN_REACH: u32 = 4;
    /// The most passes that mend missing edges, the cities that the first takes around each end, and their seconds each.
    pub const MENDING_PASSES: usize = 6;
    pub const CITIES_PER_LOOSE_END: usize = 60;
    pub const MENDING_SECONDS: f64 = 40e-6;
    /// The seconds for each city that are set aside to fold a wave in, which cannot be interrupted.
    pub const FOLD_SECONDS: f64 = 0.03e-6;
}

/// Branch and cut.
impl Tuning {
    /// The seconds of the search's first turn, for each city and for each pair of cities.
    pub const TURN_CITY_SECONDS: f64 = 15e-6;
    pub const TURN_PAIR_SECONDS: f64 = 0.1e-6;
    /// What the proof gets for each second of the search. That doubles with each turn in which the search gains nothing.
    pub const PROOF_RATIO: f64 = 4.0;
    pub const MAX_PROOF_RATIO: f64 = 12.0;
    /// The neighbours of each city that the first relaxation has.
    pub const CORE_WIDTH: usize = 7;
    /// The branches that are worked on at once without a clock, where their number must not depend on the threads.
    pub const UNTIMED_BRANCHES: usize = 8;
    /// While the open branches take more than this, the deepest go first, so that there are no more of them.
    pub const BRANCH_BYTES: usize = 300_000_000;
    /// The cuts that are kept for other branches, for each port.
    pub const POOL_CUTS: usize = 4;
    /// Cutting stops when this many rounds together have closed less than a share of the gap, at the root and below it.
    pub const ROOT_WINDOW: usize = 5;
    pub const ROOT_PROGRESS: f64 = 0.08;
    pub const CUT_WINDOW: usize = 2;
    pub const CUT_PROGRESS: f64 = 0.25;
    /// New columns are worth a new start if the bound lies this share of the gap below the cost.
    pub const SHORTFALL: f64 = 0.07;
    /// A column leaves if its reduced weight exceeds this share of the gap. Pricing can bring it back.
    pub const COLUMN_SHARE: f64 = 0.25;
    /// The rounds between two pricings, while cuts are found.
    pub const PRICING_ROUNDS: usize = 6;
    /// The most cuts of a round, for each port.
    pub const ROUND_CUTS: f64 = 0.2;
    /// A solution that takes more pivots than this for each port has lost its way.
    pub const MAX_PIVOTS: usize = 100;
    /// The edges that are tried, and the sets of the rows.
    pub const BRANCHING_EDGES: usize = 24;
    pub const BRANCHING_SETS: usize = 12;
    /// The pivots that each gets on each side, the best that go on, and their pivots.
    pub const FIRST_PIVOTS: usize = 8;
    pub const FINALISTS: usize = 4;
    pub const FINAL_PIVOTS: usize = 45;
    /// A set of up to this size is written by the edges inside it, which are fewer than those that leave it.
    pub const SMALL_SET: usize = 8;
    /// A cut is retired after it has been slack in this many solutions in a row.
    pub const MAX_SLACK_SOLUTIONS: usize = 3;
    /// Cuts that are violated by less than this are not worth a row.
    pub const MIN_VIOLATION: f64 = 2e-3;
    /// A known comb with less slack than this is tightened, and at most so many are.
    pub const NEAR_SLACK: f64 = 0.1;
    pub const MAX_TIGHTENED: usize = 400;
    /// How often a graph is coarsened, and the chances of a whole edge that has no triangle on it and of one that has.
    pub const SHRINKINGS: usize = 5;
    pub const PLAIN_CHANCE: f64 = 0.15;
    pub const TRIANGLE_CHANCE: f64 = 0.7;
    /// The greatest cosine between two chosen cuts, on the edges of the fractional tour.
    pub const MAX_COSINE: f64 = 0.65;
    /// The moves without a gain after which a pass ends.
    pub const TIGHTENING_PATIENCE: usize = 8;
    /// A blossom whose border weighs up to this may be violated once it is tightened.
    pub const NEAR_BLOSSOM: f64 = 1.1;
    /// Weights are blurred by this share, so that each call finds other clusters.
    pub const CLUSTER_NOISE: f64 = 0.3;
    /// The clusterings that dominoes are taken from, the noise on a cluster's border, and its greatest weight.
    pub const CLUSTERINGS: usize = 4;
    pub const BORDER_NOISE: f64 = 0.5;
    pub const MAX_BORDER: f64 = 4.0;
    /// The most slack of a domino, and what each of its vertices adds to its weight in the order of an elimination.
    pub const DOMINO_SLACK: f64 = 0.6;
    pub const VERTEX_WEIGHT: f64 = 0.002;
    /// The eliminations of a round, each in another order.
    pub const ELIMINATIONS: usize = 3;
    /// The least violation of a star or a domino-parity cut, whose rows are dense.
    pub const MIN_DENSE_VIOLATION: f64 = 0.02;
    /// The combs that are grown into stars, and those that each deep star adds.
    pub const STAR_TRIES: usize = 8;
    /// The most handles that a star gains on either side, and the loss of violation at which it stops.
    pub const STAR_HANDLES: usize = 10;
    pub const STAR_SETBACK: f64 = 3.0;
    /// A tooth grows even if that costs this much more than to count it again.
    pub const TOOTH_BONUS: f64 = 0.6;
}

/// What work is charged where there is no clock.
impl Tuning {
    /// The price of a member, in rounds for each city.
    pub const MEMBER_ROUNDS: f64 = 0.05;
    /// The price of trying a pair of cities, in rounds.
    pub const PAIR_ROUNDS: f64 = 2e-4;
    /// The price of a step and of a complete 1-tree, in rounds for each city.
    pub const STEP_ROUNDS: f64 = 0.003;
    pub const COMPLETE_ROUNDS: f64 = 0.15;
    /// The price in rounds of a step for each city, and of looking at an arc.
    pub const DIRECTED_STEP_ROUNDS: f64 = 0.025;
    pub const ARC_ROUNDS: f64 = 2e-4;
    /// The weights that can be looked at in the time of a round.
    pub const WEIGHTS_PER_ROUND: f64 = 15_000.0;
    /// The price of copying an assignment, in rounds for each city.
    pub const COPY_ROUNDS: f64 = 2e-4;
    /// The nominal seconds of an entry that the simplex looks at, of a link's pricing, and of a port's separation.
    pub const ENTRY_SECONDS: f64 = 2e-9;
    pub const LINK_SECONDS: f64 = 25e-9;
    pub const PORT_SECONDS: f64 = 5e-6;
}
