//! Groups for molecular dynamics and its biases.

use super::rows::*;
use crate::schema::Condition;

const HOT_START: &[Trap] = &[trap(
    Some("false"),
    V6_5,
    Dev,
    "Without the thermostat xtb starts at twice `temp`, and can stay that hot. Restart from a run with `nvt=true`.",
)];
const HAS_HEIGHT: &[Condition] =
    &[Set(("metadyn", "kpush")), Set(("metadyn", "modify factor")), Set(("metadyn", "bias input"))];

pub(super) static MD: &[OptionSpec] = &[
    real("temp", "298.15", "K", "temperature of the thermostat")
        .unsound(const { &[harm(Negative, Warning, "gets NaN in dynamics")] })
        .note("The solvation model takes this temperature too."),
    real("time", "50.0", "ps", "length of the run")
        .unsound(const { &[harm(UpToZero, Warning, "writes an empty trajectory")] }),
    real("step", "4.0", "fs", "time step")
        .mistaken_for(&["dt", "timestep", "tstep"])
        .unsound(
            const {
                &[
                    harm(Zero, Warning, "writes an empty trajectory"),
                    harm(Tiny(0.05), Info, "takes very many steps, since the unit is fs, not ps"),
                ]
            },
        )
        .note("With a negative value xtb picks the step."),
    real("dump", "50.0", "fs", "time between frames of the trajectory")
        .alias(&["dumpxyz", "dumptrj"]),
    real("sdump", "1000.0", "fs", "time between numbered snapshots")
        .alias(&["dumpcoord"])
        .overrides(("siman", "dump"))
        .note("It is also the time between the Gaussians of metadynamics."),
    boolean("velo", false, "velocities in the trajectory"),
    boolean("nvt", true, "thermostat").traps(HOT_START),
    integer("skip", "500", "frames between optimisations along a trajectory"),
    integer("hmass", "4", "mass of hydrogen; 0 for the true one").measured_in("amu"),
    integer("shake", "2", "rigid bonds: 0 none, 1 to hydrogen, 2 all, 3 those under `$fix`")
        .limited(Limit::Between(0, 3), Response::Silent),
    real("sccacc", "2.0", "", "SCC accuracy in dynamics; smaller is tighter"),
    boolean("restart", false, "start from the file `mdrestart`"),
    boolean("forcewrrestart", false, "a new restart file at each frame").since(V6_6),
];

const SLOT: Field = field("structure", FieldKind::Slot);
const HEIGHT: Field = field("height", FieldKind::Real);
const FACTOR: Field = field("factor", FieldKind::Real);

pub(super) static METADYN: &[OptionSpec] = &[
    integer("save", "0", "structures that the bias remembers; 0 turns it off")
        .only_if(HAS_HEIGHT, Warning)
        .unsound(const { &[harm(Negative, Error, "crashes in dynamics")] }),
    real("kpush", "0.0", "Eh", "height of each Gaussian; negative attracts")
        .only_if(&[Set(places::SAVE)], Warning)
        .alias(&["factor"]),
    real("alp", "1.0", "bohr⁻²", "exponent of each Gaussian; larger is narrower")
        .note("`--bhess` sets it to 1.")
        .alias(&["width"]),
    path("coord", "", "structures that the bias starts with")
        .only_if(&[Set(places::SAVE)], Warning)
        .reads(SideFile::Ensemble),
    boolean("static", true, "no updates to the structures from `coord`"),
    real("rmsd", "0.1", "Å", "RMSD that a biased Hessian aims at"),
    real("ramp", "0.03", "1/step", "speed at which a new Gaussian grows")
        .unsound(const { &[harm(Zero, Warning, "becomes unstable")] })
        .alias(&["bias_ramp_time"]),
    path("bias input", "", "structures of a static bias")
        .alias(&["bias-input", "bias_input"])
        .reads(SideFile::Optional)
        .note("The comment line of each frame holds its height and exponent."),
    atoms("atoms", "atoms that count for the RMSD").or("all").also_crest(),
    atoms("bias atoms", "atoms that count for the static bias").or("all"),
    list("bias elements", Shape::Elements, "elements that count for the static bias"),
    list("modify factor", Shape::Pairs(&[SLOT, HEIGHT]), "height for one remembered structure")
        .only_if(&[Set(("metadyn", "coord"))], Info)
        .measured_in("Eh"),
    list("scale factor", Shape::Pairs(&[SLOT, FACTOR]), "scale of the height for one structure")
        .only_if(&[Set(("metadyn", "coord"))], Info),
    list("elements", Shape::Elements, "elements that count for the RMSD")
        .crest_only()
        .note("CREST accepts it, but takes the RMSD atoms only from `atoms:`."),
    real("kscal", "1.0", "", "scale of the heights that CREST picks")
        .crest_only()
        .bad_word(Response::Stops),
];

pub(super) static SIMAN: &[OptionSpec] = &[
    real("dump", "1000.0", "fs", "time between numbered snapshots"),
    integer("n", "3", "stages of annealing"),
    real("ewin", "20.0", "kcal/mol", "energy window for conformers"),
    real("temp", "1000.0", "K", "highest temperature of the annealing"),
    boolean("enan", false, "switch for keeping enantiomers").unused(),
    integer("check", "0", "test for duplicates: 0 RMSD, 1 rotational constants")
        .limited(Limit::Between(0, 1), Response::Silent),
];

pub(super) static REACTOR: &[OptionSpec] = &[
    integer("max", "50", "structures that the reactor remembers").unused(),
    real("density", "1.0", "kg/L", "density in the reactor").unused(),
    real("kpush", "0.05", "Eh", "height of the reactor's bias").unused(),
    real("alp", "0.7", "bohr⁻²", "exponent of the reactor's bias").unused(),
    atoms("atoms", "atoms of the reactor's bias").unused(),
];
