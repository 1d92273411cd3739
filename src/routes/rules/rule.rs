//! What the search asks of a rule.

/// What a route must keep to. Steps are between sites, as in [`Distances`](crate::routes::distances::Distances).
pub trait Rule: Sync {
    type Prefix: Copy + Send + Sync;
    type Suffix: Copy + Send + Sync;
    /// Whether there is no rule at all.
    const IS_NONE: bool = false;
    /// Whether it knows a route's [duration](Self::duration).
    const KEEPS_TIME: bool = false;

    /// The prefix of the depot alone.
    fn departure(&self) -> Self::Prefix;
    /// The suffix of the end alone.
    fn arrival(&self) -> Self::Suffix;
    /// A prefix that ends at `from`, with the stop `to` after it.
    fn append(&self, prefix: Self::Prefix, from: u32, to: u32) -> Self::Prefix;
    /// A suffix that starts at `to`, with the stop `from` before it.
    fn prepend(&self, from: u32, to: u32, suffix: Self::Suffix) -> Self::Suffix;
    /// By how much a whole route breaks the rule, as a length. It is 0 if and only if the route keeps it.
    fn excess(&self, prefix: Self::Prefix, from: u32, to: u32, suffix: Self::Suffix) -> f64;
    /// The excess that a prefix has, however it goes on.
    fn incurred(&self, prefix: Self::Prefix) -> f64;
    /// Of two prefixes with the same stops, the same last one and no excess: whether the first can go on as the other can.
    fn dominates(&self, prefix: Self::Prefix, other: Self::Prefix) -> bool;

    /// What speaks against a step beside its weight. It is infinite if no route can take it.
    fn detour(&self, _from: u32, _to: u32) -> f64 {
        0.0
    }

    /// How long a route takes that ends after this prefix, as a length.
    fn duration(&self, _prefix: Self::Prefix, _last: u32) -> f64 {
        0.0
    }

    /// How soon a stop must be reached.
    fn deadline(&self, _stop: u32) -> f64 {
        f64::INFINITY
    }

    /// Whether a prefix is past a [deadline](Self::deadline).
    fn is_past(&self, _prefix: Self::Prefix, _deadline: f64) -> bool {
        false
    }
}

impl Rule for () {
    type Prefix = ();
    type Suffix = ();
    const IS_NONE: bool = true;

    fn departure(&self) {}
    fn arrival(&self) {}
    fn append(&self, (): (), _: u32, _: u32) {}
    fn prepend(&self, _: u32, _: u32, (): ()) {}

    fn excess(&self, (): (), _: u32, _: u32, (): ()) -> f64 {
        0.0
    }

    fn incurred(&self, (): ()) -> f64 {
        0.0
    }

    fn dominates(&self, (): (), (): ()) -> bool {
        true
    }
}

/// Durations and deadlines are those of the first, so the clock must come first.
impl<A: Rule, B: Rule> Rule for (A, B) {
    type Prefix = (A::Prefix, B::Prefix);
    type Suffix = (A::Suffix, B::Suffix);
    const KEEPS_TIME: bool = A::KEEPS_TIME;

    fn departure(&self) -> Self::Prefix {
        (self.0.departure(), self.1.departure())
    }

    fn arrival(&self) -> Self::Suffix {
        (self.0.arrival(), self.1.arrival())
    }

    #[inline(always)]
    fn append(&self, prefix: Self::Prefix, from: u32, to: u32) -> Self::Prefix {
        (self.0.append(prefix.0, from, to), self.1.append(prefix.1, from, to))
    }

    #[inline(always)]
    fn prepend(&self, from: u32, to: u32, suffix: Self::Suffix) -> Self::Suffix {
        (self.0.prepend(from, to, suffix.0), self.1.prepend(from, to, suffix.1))
    }

    #[inline(always)]
    fn excess(&self, prefix: Self::Prefix, from: u32, to: u32, suffix: Self::Suffix) -> f64 {
        self.0.excess(prefix.0, from, to, suffix.0) + self.1.excess(prefix.1, from, to, suffix.1)
    }

    #[inline(always)]
    fn incurred(&self, prefix: Self::Prefix) -> f64 {
        self.0.incurred(prefix.0) + self.1.incurred(prefix.1)
    }

    fn dominates(&self, prefix: Self::Prefix, other: Self::Prefix) -> bool {
        self.0.dominates(prefix.0, other.0) && self.1.dominates(prefix.1, other.1)
    }

    fn detour(&self, from: u32, to: u32) -> f64 {
        self.0.detour(from, to) + self.1.detour(from, to)
    }

    fn duration(&self, prefix: Self::Prefix, last: u32) -> f64 {
        self.0.duration(prefix.0, last)
    }

    fn deadline(&self, stop: u32) -> f64 {
        self.0.deadline(stop)
    }

    fn is_past(&self, prefix: Self::Prefix, deadline: f64) -> bool {
        self.0.is_past(prefix.0, deadline)
    }
}

/// The greater of two numbers that are not NaN, in one instruction.
#[inline(always)]
pub fn max(a: f64, b: f64) -> f64 {
    if a > b { a } else { b }
}

/// The lesser.
#[inline(always)]
pub fn min(a: f64, b: f64) -> f64 {
    if a < b { a } else { b }
}
