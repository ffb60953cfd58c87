//! The numbers that were tuned for speed. None changes which solutions an answer has.

use std::time::Duration;

// The search for forms.

/// The operations that one step may take before it hands on its rest: about a millisecond.
pub(crate) const STEP_WORK: usize = 1 << 19;
/// Up to this many forms of a space are tried one by one, and so are the primes up to this.
pub(crate) const FORMS_ONE_BY_ONE: u64 = 32;
pub(crate) const PRIMES_ONE_BY_ONE: u32 = 3;
/// And up to this many, where a whole line of them is tested at once.
pub(crate) const FORMS_LINE_BY_LINE: u64 = 400;
/// This many terms are looked at for one that is alone in its class, before all classes are made.
pub(crate) const LONE_TERMS: usize = 3;
/// The most terms whose gaps are sifted by a bit for each prime, and the most from which gaps are taken.
pub(crate) const GAPS_BY_BITS: (usize, usize) = (64, 20);
/// With up to this many signs open, evaluating is cheaper than bounding.
pub(crate) const SIGNS_ONE_BY_ONE: usize = 4;
/// Gaps from this size on are multiplied together and not factored, unless each has this many words for every gap.
pub(crate) const LARGE_GAP: u64 = 1 << 24;
pub(crate) const WORDS_PER_GAP: u64 = 1000;
/// More gaps than this, against a modulus of more bits than this, are first cut down by a tree of remainders.
pub(crate) const PRODUCT_TREE: (usize, u64) = (256, 1 << 20);
/// Below this bound, one gcd with the product of all primes within it is cheap.
pub(crate) const PRIMORIAL_BOUND: u32 = 1 << 16;
/// The most pairs that one branching keeps separated, and that a single form hands on. Forgetting one only repeats work.
pub(crate) const SEPARATED_PAIRS: usize = 1024;
pub(crate) const SEPARATED_PAIRS_OF_A_LINE: usize = 64;

// The shortcuts.

/// The most terms of a short equation: at least the first, and half the rank up to the second.
pub(crate) const SHORT_TERMS: (usize, usize) = (3, 7);
/// From this many orbits of its solutions on, they are compared with all that a node's binomials imply.
pub(crate) const MANY_ORBITS: usize = 8;
/// From this bound on, the short equation that is most constrained is sought. Below it any has few solutions.
pub(crate) const SORTED_BOUND: u64 = 5;
/// The lines of terms that are summed before a binomial is tried as a factor.
pub(crate) const FACTOR_LINES: usize = 8;
/// The most small entries of one memory, and the terms and cosets of a subsystem that count as one.
pub(crate) const REMEMBERED: usize = 1 << 14;
pub(crate) const REMEMBERED_COSETS: usize = 8;
/// The least terms of a node whose large exponents are laid out in a table.
pub(crate) const TABULATED_TERMS: usize = 200;
/// From this many terms for each unknown on, a probe starts with a single equation.
pub(crate) const LONE_PROBE_TERMS: usize = 30;
/// Each further probe of a child has this many times as many equations, and at most this fraction of its terms.
pub(crate) const PROBE_GROWTH: (usize, usize) = (4, 32);
/// The least terms of a child that is probed, of an equation that is searched for factors, and of a dense one.
pub(crate) const PROBE_TERMS: usize = 60;
pub(crate) const FACTOR_TERMS: usize = 12;
pub(crate) const DENSE_TERMS: usize = 100;
/// The least terms of a dense equation in two unknowns, and the most bits of a coefficient in one.
pub(crate) const PLANE_TERMS: usize = 30;
pub(crate) const DENSE_BITS: u64 = 2000;
/// The least terms of a dense equation in three unknowns, and the most bits of all coefficients of its resultant.
pub(crate) const SPACE_TERMS: usize = 60;
pub(crate) const RESULTANT_BITS: u64 = 1 << 21;
/// The most binomials that are tested for being forbidden.
pub(crate) const FORBIDDEN_CANDIDATES: usize = 1200;
/// A dense equation has at most this many possible monomials for each term, and is evaluated in a field of at least this size.
pub(crate) const DENSE_DEGREE_PER_TERM: usize = 3;
pub(crate) const DENSE_FIELD: u32 = 1 << 18;
/// The primes of the conductor up to this give equations.
pub(crate) const CONDUCTOR_PRIMES: u32 = 64;
/// A Gauss sum is taken apart from this prime on, where the two parts have at most this many terms.
pub(crate) const GAUSS_PRIME: u32 = 200;
pub(crate) const GAUSS_TERMS: usize = 64;

/// Multisets solve a linear equation with at least the first number of terms and a group of this order, and beyond the
/// second number only if no term is very heavy.
pub(crate) const SUM_TERMS: (usize, usize) = (9, 18);
pub(crate) const SUM_GROUP: u32 = 720;
/// The minimal sums with at least this many terms are sought in this many shares.
pub(crate) const SUM_TERMS_SHARED: usize = 19;
pub(crate) const SUM_SHARES: usize = 8;

/// Whether a node gains from being taken apart, if this many of its differences depend on the others. With few of them the
/// search is about as long as its answer, and the symmetries that subsystems give up are worth more.
pub(crate) fn subsystems_pay(dependent: usize, bound: u64, symmetries: usize) -> bool {
    dependent >= if bound < 5 { 150 } else { 16 } && symmetries <= dependent.saturating_mul(dependent) / 16
}
/// Subsystems that are linked must have equations of so many terms, and each so many directions of its own.
pub(crate) const LINKED_TERMS: usize = 8;
pub(crate) const OWN_DIRECTIONS: usize = 2;

/// Substitution takes over a block whose equations have at most this many terms, after this many steps of the descent.
pub(crate) const SUBSTITUTED_TERMS: usize = 7;
pub(crate) const STEPS_BEFORE_SUBSTITUTION: u64 = 4000;
/// A coset with this many parts first waits for the others of its orbit.
pub(crate) const MANY_PARTS: usize = 6;
/// The cosets of a frontier that are shared among the threads at a time: fresh ones, and least images.
pub(crate) const SUBSTITUTED_TOGETHER: (usize, usize) = (4096, 8);

// The grid, whose work is counted in multiplications.

/// The work for each term of an exact test, and that which takes as long as a step of the descent.
pub(crate) const EXACT_TERM_WORK: u64 = 60;
pub(crate) const GRID_WORK_PER_STEP: u64 = 40_000;
/// The descent always has this many steps to itself.
pub(crate) const STEPS_BEFORE_GRID: u64 = 300;
/// The most random paths for an estimate, and the most work on them.
pub(crate) const GRID_PATHS: usize = 400;
pub(crate) const GRID_PATH_WORK: u64 = 2_000_000;
/// The most work for a list of points, and for a whole answer, which no checkpoint would keep.
pub(crate) const GRID_LIST_WORK: f64 = 3e10;
pub(crate) const GRID_ANSWER_WORK: f64 = 1e9;
/// The points of a family are listed one by one up to this many. Beyond it, only those in the region are made.
pub(crate) const POINTS_ONE_BY_ONE: u32 = 20_000;

// Symmetry.

/// A block's group is sought up to this rank and these bits of exponents, with at most this many refinements.
pub(crate) const GROUP_RANK: usize = 32;
pub(crate) const GROUP_BITS: u64 = 16;
pub(crate) const GROUP_REFINEMENTS: u64 = 20_000;
/// Of a group that is too large to list, this many elements prune.
pub(crate) const PARTIAL_GROUP: usize = 256;
/// The symmetries that are tried on a whole space of forms, where failure is common.
pub(crate) const SYMMETRIES_PER_SPACE: usize = 128;
/// The least rank and bound of a node whose forms are compared by their choices, and the most images of its terms.
pub(crate) const DOMINANCE: (usize, u64) = (4, 7);
pub(crate) const TERM_MAPS: usize = 1 << 17;
/// From this many cosets on, it pays to look for two generators, with this many attempts.
pub(crate) const COSETS_FOR_TWO_GENERATORS: usize = 16;
pub(crate) const ATTEMPTS_AT_TWO_GENERATORS: usize = 8;
/// The most terms of a node whose symmetries are proved anew for the checkpoint of another build.
pub(crate) const PROVED_NODE_TERMS: usize = 400;

/// The largest group whose listing is cheap beside the search of a block with this rank and longest equation.
pub(crate) fn listed_group(rank: usize, terms: usize) -> usize {
    (terms.min(200).pow(4).max(1 << 20) / rank.pow(3)).min(200_000)
}

// Answers.

/// A factor of a product keeps cosets with many components if that makes it this many times shorter.
pub(crate) const COMPACTION: u32 = 8;
/// Up to this many parts of an entry are tested one by one against an exclusion. Beyond it the zeros are solved for.
pub(crate) const PARTS_ONE_BY_ONE: usize = 256;
/// Up to this many orders are tried one by one. Beyond it their greatest is factored.
pub(crate) const ORDERS_ONE_BY_ONE: usize = 1000;
/// The points that are lifted to a region at a time, and the most inequalities of a region's shadow.
pub(crate) const LIFTED_TOGETHER: usize = 256;
pub(crate) const SHADOW_INEQUALITIES: usize = 48;

/// A case of an answer with parameters is compared with this many of the largest, to see whether it is needed.
pub(crate) const COMPARED_CASES: usize = 500;

/// The cosets whose place in an answer one thread finds at a time, for a certificate.
pub(crate) const COVERED_TOGETHER: usize = 2048;

// Running.

/// Work on a system with at most these terms, unknowns and bits is first tried on the caller's thread, until it has
/// looked this often for an interrupt. So is the reading of a text of at most this many bytes.
pub(crate) const BRIEF_TERMS: usize = 32;
pub(crate) const BRIEF_UNKNOWNS: usize = 4;
pub(crate) const BRIEF_BITS: u64 = 512;
pub(crate) const BRIEF_FUEL: u32 = 2000;
pub(crate) const BRIEF_TEXT: usize = 200;
/// The rounds on all threads double from the first to the longest. One may last this many times its pause.
pub(crate) const FIRST_ROUND: Duration = Duration::from_millis(100);
pub(crate) const LONGEST_ROUND: Duration = Duration::from_millis(1600);
pub(crate) const ROUND_PER_PAUSE: u32 = 16;
/// How long a cluster's task works before it hands back its rest: while workers have nothing to do, and otherwise.
pub(crate) const HUNGRY_SLICE: Duration = Duration::from_millis(100);
pub(crate) const FULL_SLICE: Duration = Duration::from_millis(1500);
/// Units that a task does not reach travel there and back for nothing.
pub(crate) const UNITS_PER_TASK: usize = 500;
