//! The built-in schema. A new xtb option is one new row in one of these files.

mod docking;
mod dynamics;
mod electronic;
mod legacy;
mod optimisation;
mod output;
mod restraints;
mod rows;

use rows::{Dev, Shape, V6_6, bare, single};

use super::{InstructionKind, InstructionSpec, OptionSpec, Reader};

const fn group(
    name: &'static str,
    about: &'static str,
    options: &'static [OptionSpec],
) -> InstructionSpec {
    InstructionSpec::row(name, InstructionKind::Group, about, options)
}

const fn logical(name: &'static str, about: &'static str) -> InstructionSpec {
    InstructionSpec::row(name, InstructionKind::Logical, about, &[])
}

const fn turbomole(name: &'static str, about: &'static str) -> InstructionSpec {
    group(name, about, &[]).read_by(Reader::Geometry)
}

static CHARGE: OptionSpec = single("", Shape::Layered(V6_6), "0", "total charge")
    .note("`--chrg` on the command line wins. For ONIOM, write `inner:total`.");
static SPIN: OptionSpec = single("", Shape::Layered(Dev), "0", "number of unpaired electrons")
    .note("This is the multiplicity less one. `--uhf` on the command line wins.");
static CMA: OptionSpec = bare("", "shift to the centre of mass and the principal axes");
static FIT: OptionSpec = bare("", "mode for fitting parameters");
static SAMERAND: OptionSpec = bare("", "the same random numbers in every run");
static DERIVED: OptionSpec = bare("", "ONIOM link-atom scale taken from the geometry");

pub(super) static INSTRUCTIONS: &[InstructionSpec] = &[
    logical("chrg", "total charge").sets(&CHARGE).mistaken_for(&["charge", "chg"]),
    logical("spin", "number of unpaired electrons").sets(&SPIN).mistaken_for(&["uhf"]),
    logical("cma", "shifts the molecule to its centre of mass and principal axes").sets(&CMA),
    logical("fit", "mode for fitting parameters").sets(&FIT),
    logical("samerand", "the same random numbers in every run").sets(&SAMERAND),
    logical("derived", "short for `derived k=true` under `$oniom`").sets(&DERIVED).since(V6_6),
    InstructionSpec::row("end", InstructionKind::End, "closes a group", &[]).also_crest(),
    group("constrain", "restraints by harmonic potentials", restraints::CONSTRAIN)
        .also_docking()
        .also_crest()
        .mistaken_for(&["constraint", "constraints", "restrain", "constr"]),
    group("fix", "atoms that do not move", restraints::FIX)
        .also_docking()
        .also_crest()
        .mistaken_for(&["fixed", "freeze"]),
    group("scan", "relaxed scans of restraints", restraints::SCAN).needs("--opt"),
    group("wall", "potentials that confine the atoms", restraints::WALL)
        .also_docking()
        .also_crest(),
    group("split", "fragments of the molecule", restraints::SPLIT).swallows_unknown_keys(),
    group("gfn", "the Hamiltonian", electronic::GFN),
    group("scc", "the self-consistent charge cycle", electronic::SCC)
        .also_docking()
        .mistaken_for(&["scf"]),
    group("gbsa", "implicit solvation", electronic::GBSA)
        .also_docking()
        .alias(&["solvation"])
        .mistaken_for(&["alpb", "solvent"]),
    group("embedding", "point charges around the molecule", electronic::EMBEDDING),
    group("external", "drivers for ORCA, MOPAC and Turbomole", electronic::EXTERNAL)
        .needs("--orca, --mopac, --tm or --oniom"),
    group("oniom", "two-layer ONIOM", electronic::ONIOM).since(V6_6).needs("--oniom"),
    group("ffnb", "neighbour lists for GFN-FF", electronic::FFNB).since(Dev).needs("--gfnff"),
    group("opt", "the geometry optimiser", optimisation::OPT).also_docking().needs("--opt"),
    group("hess", "the numerical Hessian and atomic masses", optimisation::HESS).needs("--hess"),
    group("thermo", "thermochemistry", optimisation::THERMO).also_docking().needs("--hess"),
    group("modef", "scans along a normal mode", optimisation::MODEF).needs("--modef"),
    group("path", "the search for a reaction path", optimisation::PATH)
        .also_docking()
        .needs("--path"),
    group("md", "molecular dynamics", dynamics::MD).needs("--md"),
    group("metadyn", "bias potentials on the RMSD", dynamics::METADYN)
        .also_crest()
        .needs("--md, --metadyn, --metaopt or --bhess")
        .mistaken_for(&["mtd", "metadynamics"]),
    group("siman", "annealing and conformer screening", dynamics::SIMAN),
    group("reactor", "settings that no kind of run uses", dynamics::REACTOR),
    group("write", "what to print and which files to write", output::WRITE).also_docking(),
    group("cube", "the grid of cube files", output::CUBE).also_docking(),
    group("stm", "simulated STM images", output::STM),
    group("symmetry", "detection of the point group", output::SYMMETRY),
    group("dock", "the docking search", docking::DOCK)
        .also_docking()
        .since(V6_6)
        .read_by(Reader::Dock)
        .needs("xtb dock"),
    group("directed", "docking at chosen atoms", docking::DIRECTED)
        .also_docking()
        .since(V6_6)
        .read_by(Reader::Dock)
        .needs("xtb dock"),
    group("set", "the settings block of xtb 5", legacy::SET).read_by(Reader::Legacy),
    logical("cmd", "the command line of the run that wrote the file").read_by(Reader::Nobody),
    logical("date", "the time of the run that wrote the file").read_by(Reader::Nobody),
    turbomole("coord", "Turbomole: atom positions, in bohr unless `angs` follows"),
    logical("periodic", "Turbomole: number of periodic directions").read_by(Reader::Geometry),
    turbomole("cell", "Turbomole: lengths and angles of the cell"),
    turbomole("lattice", "Turbomole: lattice vectors"),
    logical("eht", "Turbomole: `charge=` and `unpaired=`").read_by(Reader::Geometry),
    // A name ends at a hyphen, so this one is also known by its first word.
    turbomole("user-defined bonds", "Turbomole: list of bonds").alias(&["user"]),
    turbomole("redundant", "Turbomole: redundant internal coordinates"),
    turbomole("intdef", "Turbomole: internal coordinates"),
];
