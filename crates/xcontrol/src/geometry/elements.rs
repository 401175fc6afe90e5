//! The periodic table.

use std::sync::LazyLock;

const SYMBOLS: &str = "H He Li Be B C N O F Ne Na Mg Al Si P S Cl Ar K Ca Sc Ti V Cr Mn Fe Co Ni \
    Cu Zn Ga Ge As Se Br Kr Rb Sr Y Zr Nb Mo Tc Ru Rh Pd Ag Cd In Sn Sb Te I Xe Cs Ba La Ce Pr Nd \
    Pm Sm Eu Gd Tb Dy Ho Er Tm Yb Lu Hf Ta W Re Os Ir Pt Au Hg Tl Pb Bi Po At Rn Fr Ra Ac Th Pa U \
    Np Pu Am Cm Bk Cf Es Fm Md No Lr Rf Db Sg Bh Hs Mt Ds Rg Cn Nh Fl Mc Lv Ts Og";

/// Up to krypton, rounded. Heavier atoms have about 2.5 amu for each proton.
const MASSES: [u8; 36] = [
    1, 4, 7, 9, 11, 12, 14, 16, 19, 20, 23, 24, 27, 28, 31, 32, 35, 40, 39, 40, 45, 48, 51, 52, 55,
    56, 59, 59, 64, 65, 70, 73, 75, 79, 80, 84,
];

/// An element of the periodic table.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Element {
    pub number: u8,
    pub symbol: &'static str,
}

impl Element {
    fn all() -> impl Iterator<Item = Self> {
        static SPLIT: LazyLock<Vec<&str>> = LazyLock::new(|| SYMBOLS.split(' ').collect());
        SPLIT.iter().zip(1..).map(|(symbol, number)| Self { number, symbol })
    }

    pub fn numbered(number: i32) -> Option<Self> {
        Self::all().find(|element| i32::from(element.number) == number)
    }

    /// Its own number, but for the f electrons of Ce to Lu, which xtb keeps in the core.
    pub fn electrons(self) -> i64 {
        i64::from(if (58..=71).contains(&self.number) { 57 } else { self.number })
    }

    /// In Å, and good enough to tell a bond. Up to argon it is the element's own.
    pub fn covalent_radius(self) -> f64 {
        const RADII: [u8; 18] =
            [31, 28, 128, 96, 84, 76, 71, 66, 57, 58, 166, 141, 121, 111, 107, 105, 102, 106];
        let typical = if self.number <= 36 { 1.25 } else { 1.45 };
        RADII.get(usize::from(self.number) - 1).map_or(typical, |&radius| f64::from(radius) / 100.0)
    }

    /// In amu, and good enough to find a centre of mass.
    pub fn mass(self) -> f64 {
        let listed = MASSES.get(usize::from(self.number) - 1);
        listed.map_or(2.5 * f64::from(self.number), |&mass| f64::from(mass))
    }

    /// A covalent radius in Å that is typical of its period.
    pub fn typical_radius(self) -> f64 {
        match self.number {
            ..=2 => 0.31,
            3..=10 => 0.7,
            11..=18 => 1.05,
            _ => 1.25,
        }
    }

    /// By symbol, in any letter case.
    pub fn named(symbol: &str) -> Option<Self> {
        Self::all().find(|element| element.symbol.eq_ignore_ascii_case(symbol))
    }

    /// As xtb reads a label: by the first two letters among its first four bytes.
    pub fn by_two_letters(label: &str) -> Option<Self> {
        let letters = label.bytes().take(4).filter(u8::is_ascii_alphabetic).take(2);
        Self::labelled(&letters.map(char::from).collect::<String>())
    }

    /// From the first column of a geometry: `Cl`, `CL`, `17`, `Cl2`, `13C` or `D`.
    pub fn labelled(label: &str) -> Option<Self> {
        if let Ok(number) = label.parse() {
            return Self::numbered(number);
        }
        let mut runs = label.split(|c: char| !c.is_ascii_alphabetic());
        match runs.find(|run| !run.is_empty())? {
            "D" | "d" | "T" | "t" => Self::numbered(1),
            letters => Self::named(letters),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::Element;

    #[test]
    fn labels_give_atomic_numbers() {
        let number = |label| Element::labelled(label).map(|element| element.number);
        let labels = ["CL", "17", "C12", "13C", "D", "Au", "U", "og", "Xx", "0", ""];
        let numbers = [17, 17, 6, 6, 1, 79, 92, 118].map(Some);
        assert_eq!(labels.map(number), *[&numbers[..], &[None; 3]].concat());
    }
}
