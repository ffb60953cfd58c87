//! The numbers that were tuned for speed. None changes which solutions an answer has.

use std::time::Duration;

// The search for forms.

/// The operations that one step may take before it hands on its rest: about a millisecond.
pub(crate) const STEP_WORK: usize = 1 << 19;
/// Up to this many forms of a space are tried one by one, and so are the primes up to this.
pub(crate) const FORMS_ONE_BY_ONE: u64 = 32;
pub(crate) const PRIMES_ONE_BY_ONE: u32 = 3;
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
/// The most linear equations whose solutions are remembered.
pub(crate) const REMEMBERED_EQUATIONS: usize = 1 << 14;
/// The least terms of a child that is probed, of an equation that is searched for factors, and of a dense one.
pub(crate) const PROBE_TERMS: usize = 60;
pub(crate) const FACTOR_TERMS: usize = 12;
pub(crate) const DENSE_TERMS: usize = 100;
/// A dense equation has at most this degree for each term, and is evaluated in a field of at least this size.
pub(crate) const DENSE_DEGREE_PER_TERM: usize = 3;
pub(crate) const DENSE_FIELD: u32 = 1 << 18;
/// The primes of the conductor up to this give equations.
pub(crate) const CONDUCTOR_PRIMES: u32 = 64;
/// A Gauss sum is taken apart from this prime on, where the two parts have at most this many terms.
pub(crate) const GAUSS_PRIME: u32 = 200;
pub(crate) const GAUSS_TERMS: usize = 64;

// Symmetry.

/// A block's group is sought up to this rank and these bits of exponents, with at most this many refinements.
pub(crate) const GROUP_RANK: usize = 32;
pub(crate) const GROUP_BITS: u64 = 16;
pub(crate) const GROUP_REFINEMENTS: u64 = 20_000;
/// Of a group that is too large to list, this many elements prune.
pub(crate) const PARTIAL_GROUP: usize = 256;
/// The symmetries that are tried on a whole space of forms, where failure is common.
pub(crate) const SYMMETRIES_PER_SPACE: usize = 128;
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

/// Up to this many parts of an entry are tested one by one against an exclusion. Beyond it the zeros are solved for.
pub(crate) const PARTS_ONE_BY_ONE: usize = 256;
/// Up to this many orders are tried one by one. Beyond it their greatest is factored.
pub(crate) const ORDERS_ONE_BY_ONE: usize = 1000;
/// The points that are lifted to a region at a time, and the most inequalities of a region's shadow.
pub(crate) const LIFTED_TOGETHER: usize = 256;
pub(crate) const SHADOW_INEQUALITIES: usize = 48;

/// The cosets whose place in an answer one thread finds at a time, for a certificate.
pub(crate) const COVERED_TOGETHER: usize = 2048;

// Running.

/// A system with at most these terms and unknowns has a first round this long on one thread, since it may be solved
/// before others have started.
pub(crate) const SOLO_TERMS: usize = 24;
pub(crate) const SOLO_UNKNOWNS: usize = 4;
pub(crate) const SOLO_ROUND: Duration = Duration::from_millis(2);
/// The rounds on all threads double from the first to the longest. One may last this many times its pause.
pub(crate) const FIRST_ROUND: Duration = Duration::from_millis(100);
pub(crate) const LONGEST_ROUND: Duration = Duration::from_millis(1600);
pub(crate) const ROUND_PER_PAUSE: u32 = 16;
/// How long a cluster's task works before it hands back its rest: while workers have nothing to do, and otherwise.
pub(crate) const HUNGRY_SLICE: Duration = Duration::from_millis(100);
pub(crate) const FULL_SLICE: Duration = Duration::from_millis(1500);
/// Units that a task does not reach travel there and back for nothing.
pub(crate) const UNITS_PER_TASK: usize = 500;
