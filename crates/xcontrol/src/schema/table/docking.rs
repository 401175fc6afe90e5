//! Groups of the `xtb dock` subcommand.

use super::rows::*;

/// A group's own rows, then the bare words that both groups take.
macro_rules! with_bare_words {
    ($($row:expr,)+) => {
        &[
            $($row,)+
            bare("pocket", "search of pockets").since(V6_6),
            bare("nopocket", "no search of pockets").since(V6_6),
            bare("stack", "search of stacks").since(V6_6),
            bare("nostack", "no search of stacks").since(V6_6),
            bare("angular", "search over angles").since(V6_6),
            bare("noangular", "no search over angles").since(V6_6),
            bare("atm", "three-body dispersion in the screening").since(V6_6),
            bare("fast", "coarse settings, over those above").since(V6_6).locked_with("qcg"),
            bare("qcg", "settings for CREST's cluster growth, over those above")
                .since(V6_6)
                .locked_with("fast"),
            bare("noind", "switch against induction").since(V6_6).unused(),
            bare("loose", "switch for a looser screening").since(V6_6).unused(),
            bare("cs", "use of the first molecule's mirror plane").since(V6_6),
            bare("org", "switch for starting from the given pose").since(V6_6).unused(),
            bare("ensemble", "optimisation of all bound poses").since(V6_6),
            bare("attractive", "attraction to the chosen atoms").since(V6_6),
            bare("repulsive", "repulsion from all other atoms").since(V6_6),
            bare("solv_tool", "potential for placing solvent").since(V6_7).note("Give it only once."),
        ]
    };
}

const fn at_least(row: OptionSpec, minimum: i32) -> OptionSpec {
    row.since(V6_6).limited(Limit::AtLeast(minimum), Response::Clamps)
}

pub(super) static DOCK: &[OptionSpec] = with_bare_words![
    at_least(real("stepr", "2.5", "bohr", "distance between probe points"), 1),
    at_least(real("stepa", "45", "°", "angle between orientations"), 1),
    integer("nfinal", "15", "poses that are optimised in the end").since(V6_6),
    integer("maxgen", "10", "generations of the genetic algorithm").since(V6_6),
    at_least(integer("maxparent", "100", "size of each generation"), 28),
    integer("nstack", "1000", "points along each direction of the stack search").since(V6_6),
];

const BOTH_MOLECULES: &[Trap] = &[trap(
    None,
    V6_6,
    Dev,
    "xtb picks these elements in both molecules, and can crash if the second has them. List the atoms.",
)];
const ATOMS: &str = "atoms of the first molecule at which to dock";
const ELEMENTS: &str = "elements at which to dock";
const SCALING: &str = "scale of the directing potential";
const EXPO: &str = "steepness of the `solv_tool` potential";
const PREFAC: &str = "height of the `solv_tool` potential";
const MIDPOINT: &str = "distance at which the `solv_tool` potential has half its height";

const fn number(key: &'static str, unit: &'static str, about: &'static str) -> OptionSpec {
    list(key, Shape::Real, about).measured_in(unit).since(V6_7).repeats(Repeat::FirstWins)
}

const fn of_solv_tool(key: &'static str, unit: &'static str, about: &'static str) -> OptionSpec {
    number(key, unit, about).or("0.0").effect(Effect::CrashesWithout("solv_tool"))
}

/// xtb 6.7 takes `=` as well as `:` here.
const fn with_equals(key: &'static str, shape: Shape, about: &'static str) -> OptionSpec {
    single(key, shape, "", about).since(V6_7).forwards_to(("directed", key))
}

pub(super) static DIRECTED: &[OptionSpec] = with_bare_words![
    atoms("atoms", ATOMS).since(V6_6).of_first_molecule(),
    list("elements", Shape::Elements, ELEMENTS).since(V6_6).traps(BOTH_MOLECULES),
    number("scaling factor", "", SCALING).or("1.0"),
    of_solv_tool("expo", "1/bohr", EXPO),
    of_solv_tool("prefac", "kcal/mol", PREFAC),
    of_solv_tool("midpoint", "bohr", MIDPOINT),
    with_equals("atoms", Shape::Atoms(None), ATOMS),
    with_equals("elements", Shape::Elements, ELEMENTS),
    with_equals("scaling factor", Shape::Real, SCALING),
    with_equals("expo", Shape::Real, EXPO),
    with_equals("prefac", Shape::Real, PREFAC),
    with_equals("midpoint", Shape::Real, MIDPOINT),
];
