use super::side_files;
use crate::geometry::{BOHR, Format, Geometry};
use crate::rules::support::prelude::*;
use crate::schema::SideFile;

pub(super) static RULE: RuleSpec = RuleSpec {
    name: "reference-mismatch",
    severity: Severity::Warning,
    summary: "A reference or product with other atoms than the molecule, or on another scale.",
    details: "xtb pairs the atoms by their order alone. It reads a `$coord` reference in bohr, even \
        after `$coord angs`, so values in Å shrink every restrained distance to 53 %. This rule \
        needs a geometry.",
    bad: "# xcontrol: geometry=ethanol.xyz\n$constrain\n   atoms: 1-3\n   reference=water.xyz\n$end\n",
    good: "# xcontrol: geometry=ethanol.xyz\n$constrain\n   atoms: 1-3\n   reference=ethanol.xyz\n$end\n",
    check: Check::Input(check),
};

fn check(cx: &Context<'_>) -> Vec<Finding> {
    let (Some(molecule), Some(files)) = (cx.molecule(), cx.files) else {
        return Vec::new();
    };
    let findings =
        side_files(cx).filter(|(_, kind, _)| kind.must_exist()).filter_map(|(line, kind, name)| {
            let other = Geometry::parse(name, &files.read(name).ok()?).ok()?;
            let problem = other_atoms(molecule, &other).or_else(|| {
                other_scale(
                    molecule,
                    &other,
                    kind == SideFile::Reference && !cx.reading.dialect().goes_by_extension,
                )
            })?;
            Some(Finding::new(
                cx.span(line, name),
                format!("{} does not fit the molecule: {problem}.", code(name)),
            ))
        });
    findings.collect()
}

fn other_atoms(molecule: &Geometry, other: &Geometry) -> Option<String> {
    let (own, others) = (molecule.atom_count(), other.atom_count());
    if own != others {
        return Some(format!(
            "it has {}, not {own}. Use a structure of the same molecule",
            counted(others, "atom")
        ));
    }
    let mut pairs = molecule.atoms.iter().zip(&other.atoms).zip(1..);
    let ((own, other), number) = pairs.find(|((own, other), _)| own.element != other.element)?;
    Some(format!(
        "its atom {number} is {}, not {}. List the atoms in the same order",
        other.element.symbol, own.element.symbol
    ))
}

fn other_scale(molecule: &Geometry, other: &Geometry, is_always_bohr: bool) -> Option<String> {
    let ignores_unit = other.is_marked_angstrom && is_always_bohr;
    let ratio =
        other.typical_bond()? / molecule.typical_bond()? * if ignores_unit { BOHR } else { 1.0 };
    let is_near = |factor: f64| (ratio / factor - 1.0).abs() < 0.2;
    let advice = match other.format {
        _ if !is_near(BOHR) && !is_near(1.0 / BOHR) => return None,
        Format::Turbomole if ratio < 1.0 => "A `$coord` is read in bohr; convert it from Å",
        Format::Xyz if ratio > 1.0 => "An xyz file is read in Å; convert it from bohr",
        _ => "One of the two has Å taken for bohr, or bohr for Å",
    };
    Some(format!("its bonds are {ratio:.2} times as long. {advice}"))
}
