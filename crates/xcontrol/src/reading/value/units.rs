//! Units that people write after a number, and that xtb never looks at.

use crate::geometry::BOHR;

#[derive(PartialEq)]
enum Dimension {
    Time,
    Length,
    Angle,
    Temperature,
    Energy,
    Stiffness,
}

/// A value `x` in this unit is `x * scale + offset` in the first unit of its dimension.
struct Unit {
    names: &'static [&'static str],
    dimension: Dimension,
    scale: f64,
    offset: f64,
}

const fn unit(names: &'static [&'static str], dimension: Dimension, scale: f64) -> Unit {
    Unit { names, dimension, scale, offset: 0.0 }
}

const KCAL_IN_HARTREE: f64 = 627.509_474;

static UNITS: &[Unit] = &[
    unit(&["fs", "femtosecond"], Dimension::Time, 1.0),
    unit(&["ps", "picosecond"], Dimension::Time, 1e3),
    unit(&["ns", "nanosecond"], Dimension::Time, 1e6),
    unit(&["us", "µs", "μs", "microsecond"], Dimension::Time, 1e9),
    unit(&["å", "a", "aa", "ang", "angs", "angstrom", "ångström"], Dimension::Length, 1.0),
    unit(&["bohr", "a0", "au"], Dimension::Length, BOHR),
    unit(&["nm"], Dimension::Length, 10.0),
    unit(&["pm"], Dimension::Length, 0.01),
    unit(&["°", "deg", "degree"], Dimension::Angle, 1.0),
    unit(&["rad", "radian"], Dimension::Angle, 180.0 / std::f64::consts::PI),
    unit(&["k", "kelvin"], Dimension::Temperature, 1.0),
    Unit { offset: 273.15, ..unit(&["c", "°c", "degc", "celsius"], Dimension::Temperature, 1.0) },
    unit(&["eh", "hartree", "ha", "au"], Dimension::Energy, 1.0),
    unit(&["kcal/mol", "kcal"], Dimension::Energy, 1.0 / KCAL_IN_HARTREE),
    unit(&["kj/mol", "kj"], Dimension::Energy, 1.0 / 2_625.499_64),
    unit(&["ev"], Dimension::Energy, 1.0 / 27.211_386),
    unit(&["eh/bohr2", "hartree/bohr2", "au"], Dimension::Stiffness, 1.0),
    unit(&["kcal/mol/å2", "kcal/mol/a2"], Dimension::Stiffness, BOHR * BOHR / KCAL_IN_HARTREE),
];

/// How a written unit relates to the one that xtb assumes.
#[derive(Debug, PartialEq)]
pub(crate) enum Written {
    Same,
    /// Another unit, with the value in xtb's unit if the two measure the same thing.
    Other(Option<f64>),
    NoUnit,
}

fn normalised(unit: &str) -> String {
    let plain = unit.to_lowercase().replace('²', "2").replace('⁻', "-").replace('¹', "1");
    plain.replace(['^', '*', '.', ' ', '(', ')', '[', ']'], "")
}

fn named(name: &str) -> impl Iterator<Item = &'static Unit> {
    let singular = name.strip_suffix('s').filter(|stem| stem.len() > 2).unwrap_or(name);
    UNITS.iter().filter(move |unit| unit.names.contains(&name) || unit.names.contains(&singular))
}

pub(crate) fn compare(value: f64, written: &str, assumed: &str) -> Written {
    let (written, assumed) = (normalised(written), normalised(assumed));
    if written == assumed {
        return Written::Same;
    }
    let Some(to) = named(&assumed).next() else { return Written::NoUnit };
    match named(&written).find(|unit| unit.dimension == to.dimension) {
        Some(from) if std::ptr::eq(from, to) => Written::Same,
        Some(from) => Written::Other(Some((value * from.scale + from.offset) / to.scale)),
        None if named(&written).next().is_some() => Written::Other(None),
        None => Written::NoUnit,
    }
}
