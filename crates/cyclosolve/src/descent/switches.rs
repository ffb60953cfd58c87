//! The switch of each shortcut. No setting changes an answer.

/// The rules of `docs/mathematics.md` that the plain descent does without, by their numbers there.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Shortcut {
    Binomials = 7,
    Weight = 8,
    Unit = 9,
    Parity = 10,
    Repeats = 11,
    Partner = 12,
    OddPartner = 13,
    Kernels = 14,
    Free = 15,
    SeparatedPairs = 16,
    ParallelGaps = 17,
    SearchedPrimes = 18,
    GapProducts = 19,
    AffineSpaces = 20,
    Masks = 21,
    OpenSigns = 22,
    Squares = 23,
    TwoOddTerms = 24,
    ShortEquations = 25,
    BinomialFactors = 26,
    Dense = 27,
    Probe = 28,
    SmallCoordinates = 29,
    Blocks = 30,
    Conductor = 31,
    LeastImage = 32,
    Inheritance = 33,
    EquivalentBranches = 34,
    GaussSums = 42,
    Grid = 43,
    Multisets = 44,
    Resultants = 45,
    Forbidden = 46,
    ConjugateEquations = 47,
    Substitution = 48,
    Elimination = 49,
    Dominance = 50,
    Subsystems = 51,
    Lifting = 52,
}

/// By default every shortcut is on, and is taken where [`tuning`] says that it pays.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Switches {
    /// A bit for each shortcut that is off, at its number.
    pub(crate) off: u64,
    /// Whether shortcuts are taken as early as they can be, so that small systems test them.
    pub(crate) is_eager: bool,
    /// Whether each step is written down for the checker.
    pub(crate) certifies: bool,
    /// In how many subsystems of Rule 51, one inside another, the search lies.
    pub(crate) nesting: u8,
}

impl Switches {
    /// With every shortcut that the checker can follow, or with all if nothing is to be certified.
    pub(crate) fn certifying(certifies: bool) -> Switches {
        use Shortcut::{Dense, Dominance, Elimination, Forbidden, GaussSums, Grid, Lifting, Resultants, Subsystems};
        let unchecked = [Dense, GaussSums, Grid, Resultants, Elimination, Forbidden, Dominance, Subsystems, Lifting];
        Switches { certifies, ..Switches::default() }.without(if certifies { &unchecked } else { &[] })
    }

    pub(crate) fn without(self, shortcuts: &[Shortcut]) -> Switches {
        Switches { off: shortcuts.iter().fold(self.off, |off, &shortcut| off | 1 << shortcut as u32), ..self }
    }

    #[inline]
    pub(crate) fn allow(self, shortcut: Shortcut) -> bool {
        self.off >> shortcut as u32 & 1 == 0
    }

    /// A threshold: the tuned one, or that of an eager search.
    #[inline]
    pub(crate) fn threshold<T>(self, tuned: T, eager: T) -> T {
        if self.is_eager { eager } else { tuned }
    }
}
