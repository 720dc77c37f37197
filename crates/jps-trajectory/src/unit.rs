use std::fmt;
use std::str::FromStr;

/// The unit of the lengths in a file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Unit {
    /// `m`
    Metre,
    /// `cm`
    Centimetre,
    /// `mm`
    Millimetre,
    /// `ft`
    Foot,
}

impl Unit {
    /// How many of this unit make a metre.
    pub fn per_metre(self) -> f64 {
        match self {
            Self::Metre => 1.0,
            Self::Centimetre => 100.0,
            Self::Millimetre => 1000.0,
            Self::Foot => 1.0 / 0.3048,
        }
    }
}

impl FromStr for Unit {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        match text.trim().to_lowercase().trim_end_matches('s') {
            "m" if text.trim().len() == 1 => Ok(Self::Metre),
            "metre" | "meter" => Ok(Self::Metre),
            "cm" | "centimetre" | "centimeter" => Ok(Self::Centimetre),
            "mm" | "millimetre" | "millimeter" => Ok(Self::Millimetre),
            "ft" | "foot" | "feet" => Ok(Self::Foot),
            _ => Err(format!("\"{text}\" is not a unit of length; use m, cm, mm or ft")),
        }
    }
}

impl fmt::Display for Unit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Metre => "m",
            Self::Centimetre => "cm",
            Self::Millimetre => "mm",
            Self::Foot => "ft",
        })
    }
}
