//! The blocks of common jobs.

/// The blocks of one job, with defaults that run as they stand.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Snippet {
    /// What to type to get it.
    pub name: &'static str,
    /// What it sets up, and the flag that xtb needs for it.
    pub description: &'static str,
    /// With each tab stop in braces.
    template: &'static str,
}

/// All snippets.
pub const SNIPPETS: &[Snippet] = &[
    Snippet {
        name: "constrained-optimisation",
        description: "optimisation with a restrained distance (--opt)",
        template: "$constrain\n   force constant={1.0}\n   distance: {1},{2},{auto}\n$opt\n   optlevel={normal}\n$end",
    },
    Snippet {
        name: "relaxed-scan",
        description: "relaxed scan of a distance (--opt)",
        template: "$constrain\n   force constant={1.0}\n   distance: {1},{2},auto\n$scan\n   1: {1.4},{1.8},{5}\n$end",
    },
    Snippet {
        name: "molecular-dynamics",
        description: "molecular dynamics at constant temperature (--md)",
        template: "$md\n   temp={298.15}  # K\n   time={1.0}  # ps\n   step={2.0}  # fs\n   dump={50.0}  # fs\n$end",
    },
    Snippet {
        name: "metadynamics",
        description: "dynamics with a bias on the RMSD (--md)",
        template: "$md\n   time={1.0}  # ps\n   step={2.0}  # fs\n$metadyn\n   save={10}\n   kpush={0.02}\n   alp={1.0}\n$end",
    },
    Snippet {
        name: "spherical-wall",
        description: "a sphere that keeps all atoms together",
        template: "$cma\n$wall\n   potential=logfermi\n   sphere: {auto},{all}  # radius in bohr\n$end",
    },
    Snippet {
        name: "reaction-path",
        description: "search for a path to a product (--path FILE)",
        template: "$path\n   nrun={1}\n   npoint={25}\n   anopt={10}\n   kpush={0.003}\n   kpull={-0.015}\n   ppull={0.05}\n   alp={1.2}\n$end",
    },
    Snippet {
        name: "point-charge-embedding",
        description: "point charges from the file pcharge",
        template: "$embedding\n   interface={orca}  # charges come from the file pcharge, in Å\n   gradient={pcgrad}\n$end",
    },
];

impl Snippet {
    /// The blocks with their default values.
    pub fn text(&self) -> String {
        self.template.replace(['{', '}'], "")
    }

    /// The same with tab stops, in the snippet syntax of the Language Server Protocol.
    pub fn body(&self) -> String {
        let escaped = self.template.replace('$', "\\$");
        let pieces = escaped.split('{').enumerate();
        pieces
            .map(
                |(stop, piece)| {
                    if stop == 0 { piece.to_owned() } else { format!("${{{stop}:{piece}") }
                },
            )
            .collect()
    }
}
