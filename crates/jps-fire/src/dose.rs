//! Toxic and heat doses. A dose of 1 incapacitates half of all people.

use crate::air::Air;
use crate::air::Quantity::{self, *};

const MINUTE: f64 = 60.0;

/// For each irritant: the exposure in ppm·min that is a dose of 1, and the concentration in ppm that incapacitates
/// (Purser, as FDS has them).
const IRRITANTS: [(Quantity, f64, f64); 7] = [
    (HydrogenChloride, 114_000.0, 900.0),
    (HydrogenBromide, 114_000.0, 900.0),
    (HydrogenFluoride, 87_000.0, 900.0),
    (SulfurDioxide, 12_000.0, 120.0),
    (NitrogenDioxide, 1900.0, 350.0),
    (Acrolein, 4500.0, 20.0),
    (Formaldehyde, 22_500.0, 30.0),
];
/// Lack of oxygen counts below this, in percent.
const LOW_OXYGEN: f64 = 20.0;
/// Radiation counts from this, in kW/m² (ISO 13571:2012).
const HARMFUL_RADIATION: f64 = 2.5;
/// The radiant dose that incapacitates, in (kW/m²)^1.33·min (SFPE Handbook).
const RADIANT_DOSE: f64 = 10.0;

/// How hard somebody works, and so how much carbon monoxide they breathe in.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Activity {
    /// At rest.
    Rest,
    /// Light work, such as walking.
    #[default]
    Light,
    /// Heavy work, such as climbing stairs.
    Heavy,
}

/// How well somebody is covered against hot air.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Clothing {
    /// Lightly clothed, which is the safe side.
    #[default]
    Light,
    /// Fully clothed.
    Full,
}

/// What a person's doses depend on, apart from the air.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Susceptibility {
    /// For the toxic dose.
    pub activity: Activity,
    /// For the heat dose.
    pub clothing: Clothing,
}

/// What somebody has taken in so far. The two doses are never added to each other.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Dose {
    /// The fractional effective dose of toxic gases.
    pub fed: f64,
    /// The same of heat.
    pub fed_heat: f64,
}

impl Dose {
    /// Adds so many seconds in this air.
    pub fn add(&mut self, air: &Air, person: Susceptibility, seconds: f64) {
        self.fed += toxic_dose_rate(air, person.activity) * seconds;
        self.fed_heat += heat_dose_rate(air, person.clothing) * seconds;
    }

    /// The larger of the two, which is what a threshold is compared with.
    pub fn highest(&self) -> f64 {
        self.fed.max(self.fed_heat)
    }
}

/// The toxic dose (FED) per second: (CO + cyanide + NOx + irritants)·hyperventilation + lack of oxygen, by Purser's
/// formulas as FDS has them.
pub fn toxic_dose_rate(air: &Air, activity: Activity) -> f64 {
    let uptake = match activity {
        Activity::Rest => 0.704_862_5e-5,
        Activity::Light => 2.764_166_7e-5,
        Activity::Heavy => 8.2925e-5,
    };
    let nitrogen_oxides = air[NitricOxide] + air[NitrogenDioxide];
    let cyanide = air[HydrogenCyanide] - nitrogen_oxides;
    let mut rate = nitrogen_oxides / 1500.0;
    rate += IRRITANTS.iter().map(|&(gas, exposure, _)| air[gas] / exposure).sum::<f64>();
    if air[CarbonMonoxide] > 0.0 {
        rate += uptake * power(air[CarbonMonoxide], 1.036);
    }
    if cyanide > 0.0 {
        /// Keeps the rate finite. It is reached at 4,300 ppm, where the dose is 1 at once.
        const MAX_EXPONENT: f64 = 100.0;
        rate += libm::expm1((cyanide / 43.0).min(MAX_EXPONENT)) / 220.0;
    }
    if rate > 0.0 && air[CarbonDioxide] > 0.0 {
        rate *= libm::exp(0.1903 * air[CarbonDioxide] + 2.0004) / 7.1;
    }
    if air[Oxygen] < LOW_OXYGEN {
        rate += libm::exp(0.54 * (20.9 - air[Oxygen]) - 8.13);
    }
    rate / MINUTE
}

/// The fractional irritant concentration (FIC). It is not added up over time: 1 incapacitates at once.
pub fn irritant_index(air: &Air) -> f64 {
    IRRITANTS.iter().map(|&(gas, _, concentration)| air[gas] / concentration).sum()
}

/// The heat dose per second, 1/t_conv + 1/t_rad.
///
/// In minutes, t_conv is 5·10⁷·T^−3.4 when lightly clothed and 4.1·10⁸·T^−3.61 when fully clothed (ISO 13571:2012), and
/// t_rad is 10/q^1.33 (SFPE Handbook). Air up to 20 °C and radiation below 2.5 kW/m² add nothing.
pub fn heat_dose_rate(air: &Air, clothing: Clothing) -> f64 {
    let mut rate = 0.0;
    if air[Temperature] > Air::CLEAN[Temperature] {
        rate += match clothing {
            Clothing::Light => power(air[Temperature], 3.4) / 5e7,
            Clothing::Full => power(air[Temperature], 3.61) / 4.1e8,
        };
    }
    if air[Radiation] >= HARMFUL_RADIATION {
        rate += power(air[Radiation], 1.33) / RADIANT_DOSE;
    }
    rate / MINUTE
}

/// For a positive `base`. It is quicker than `pow`, and differs from it only in the last digits.
fn power(base: f64, exponent: f64) -> f64 {
    libm::exp(exponent * libm::log(base))
}
