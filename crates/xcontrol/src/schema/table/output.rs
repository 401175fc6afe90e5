//! Groups that choose and shape the output.

use super::rows::*;

const GBW: &[Trap] = &[trap(
    Some("true"),
    V6_5,
    Dev,
    "xtb stops after the SCC unless it finds a gbw file to use as a template.",
)];

pub(super) static WRITE: &[OptionSpec] = &[
    boolean("json", false, "results in `xtbout.json`"),
    boolean("esp", false, "electrostatic potential on a surface"),
    boolean("mos", false, "orbitals for Molden"),
    boolean("gbw", false, "orbitals for ORCA").traps(GBW),
    boolean("tm mos", false, "orbitals and basis for Turbomole"),
    boolean("tm basis", false, "basis for Turbomole"),
    boolean("lmo", false, "localised orbitals"),
    boolean("density", false, "cube file of the density"),
    boolean("spin population", false, "spin on each atom of an open shell"),
    boolean("spin density", false, "cube file of the spin density of an open shell"),
    boolean("fod", false, "cube file of the fractional occupation density")
        .also_sets(("write", "fod population"))
        .note("`--fod` also raises the electronic temperature; this does not."),
    boolean("fod population", false, "fractional occupation on each atom"),
    boolean("wiberg", true, "Wiberg bond orders"),
    boolean("wbo fragments", false, "fragments by bond order"),
    boolean("dipole", true, "dipole moment"),
    boolean("charges", true, "the file `charges`"),
    boolean("mulliken", true, "Mulliken populations"),
    boolean("orbital energies", true, "energies and occupations of the orbitals"),
    boolean("inertia", true, "moments of inertia").alias(&["moments"]),
    boolean("distances", true, "distances in the geometry summary"),
    boolean("angles", false, "angles in the geometry summary"),
    boolean("torsions", false, "dihedrals in the geometry summary"),
    boolean("final struct", true, "the optimised geometry in the printout"),
    boolean("geosum", true, "geometry summary after an optimisation"),
    boolean("stm", false, "STM image, as set under `$stm`"),
    boolean("modef", false, "files for mode following"),
    boolean("gbsa", false, "solvation terms of each atom"),
    boolean("vib_normal_modes", false, "normal modes for Turbomole").alias(&["nmtm"]),
    boolean("hessian.out", false, "Hessian for DFTB+"),
    path("gridfile", "esp_coord", "points for the electrostatic potential")
        .alias(&["grid file"])
        .note("xtb creates the file if it is missing."),
    path("output file", "", "file for the printout of properties"),
];

pub(super) static CUBE: &[OptionSpec] = &[
    real("step", "0.4", "bohr", "distance between grid points"),
    real("pthr", "0.05", "", "smallest element of the density matrix that counts"),
    real("boff", "3.0", "bohr", "room around the molecule").since(V6_6),
    text("cal", "old switch for cube files")
        .effect(Effect::Removed)
        .replaced_by(("write", "density")),
];

pub(super) static STM: &[OptionSpec] = &[
    real("broadening", "1.5", "eV", "width of the tip's states"),
    real("current", "0.0001", "a.u.", "constant current of the image"),
    real("grid", "0.5", "bohr", "distance between image points"),
    real("thr", "1.0", "", "scale of the cutoffs"),
    real("potential", "0.0", "V", "bias of the tip; negative shows occupied orbitals"),
];

pub(super) static SYMMETRY: &[OptionSpec] = &[
    real("desy", "0.1", "", "tolerance of the point group"),
    integer("maxat", "200", "most atoms for which the point group is sought; 0 for never"),
];
